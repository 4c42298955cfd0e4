/**
 * Loads and stores of words by address, with the agent's heap or a portable one.
 *
 * <p>It may use {@code spi}, {@code platform} and {@code Cell}.
 */
@NullMarked
package dev.tacit.stm.internal.heap;

import org.jspecify.annotations.NullMarked;
