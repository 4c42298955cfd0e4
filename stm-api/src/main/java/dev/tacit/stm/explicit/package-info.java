/**
 * Transactions that need no agent. Start at {@link dev.tacit.stm.explicit.Transaction}.
 *
 * <p>All but {@code AbortedError} use the runtime.
 */
@NullMarked
package dev.tacit.stm.explicit;

import org.jspecify.annotations.NullMarked;
