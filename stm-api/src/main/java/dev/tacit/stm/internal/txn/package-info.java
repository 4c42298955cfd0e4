/**
 * One thread's transaction: its barriers, its blocks and its life cycle.
 *
 * <p>It may use every package of the runtime but {@code api}.
 */
@NullMarked
package dev.tacit.stm.internal.txn;

import org.jspecify.annotations.NullMarked;
