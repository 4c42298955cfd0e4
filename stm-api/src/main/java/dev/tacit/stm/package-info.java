/**
 * Transactions over plain Java. Start at {@link dev.tacit.stm.Atomic} and {@link
 * dev.tacit.stm.Stm}.
 */
@NullMarked
package dev.tacit.stm;

import org.jspecify.annotations.NullMarked;
