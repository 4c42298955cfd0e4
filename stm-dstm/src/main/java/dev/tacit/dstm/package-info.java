/** The object-based engine. Select it by name: nothing here is API. */
@NullMarked
package dev.tacit.dstm;

import org.jspecify.annotations.NullMarked;
