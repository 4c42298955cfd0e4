/**
 * What an engine or a contention manager implements, and what the runtime gives it.
 *
 * <p>It may use the runtime's {@code platform}, and {@link dev.tacit.stm.spi.Memory} its {@code
 * heap}.
 */
@NullMarked
package dev.tacit.stm.spi;

import org.jspecify.annotations.NullMarked;
