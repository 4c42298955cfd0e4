/**
 * Who may run: all threads, or one alone. It knows a transaction only by two small interfaces.
 *
 * <p>It may use {@code spi}, {@code toolkit}, {@code logs} and {@code platform}.
 */
@NullMarked
package dev.tacit.stm.internal.turns;

import org.jspecify.annotations.NullMarked;
