/**
 * Starts the runtime from the options, and holds what all transactions share.
 *
 * <p>It may use every package of the runtime but {@code txn} and {@code api}.
 */
@NullMarked
package dev.tacit.stm.internal.setup;

import org.jspecify.annotations.NullMarked;
