/**
 * The threads that sleep in {@code retry}, and how a commit wakes them.
 *
 * <p>It may use {@code spi}, {@code toolkit} and {@code platform}.
 */
@NullMarked
package dev.tacit.stm.internal.waiting;

import org.jspecify.annotations.NullMarked;
