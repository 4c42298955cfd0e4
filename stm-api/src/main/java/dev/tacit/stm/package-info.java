/**
 * Transactions over plain Java. Start at {@link dev.tacit.stm.Atomic} and {@link
 * dev.tacit.stm.Stm}.
 *
 * <p>Only {@code Stm} uses the runtime; the other types use nothing.
 */
@NullMarked
package dev.tacit.stm;

import org.jspecify.annotations.NullMarked;
