/** What an engine or a contention manager implements, and what the runtime gives it. */
@NullMarked
package dev.tacit.stm.spi;

import org.jspecify.annotations.NullMarked;
