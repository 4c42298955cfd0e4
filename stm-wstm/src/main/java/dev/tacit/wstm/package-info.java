/** The word-based engine. Select it by name: nothing here is API. */
@NullMarked
package dev.tacit.wstm;

import org.jspecify.annotations.NullMarked;
