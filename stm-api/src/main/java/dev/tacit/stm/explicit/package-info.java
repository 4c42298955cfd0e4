/** Transactions that need no agent. Start at {@link dev.tacit.stm.explicit.Transaction}. */
@NullMarked
package dev.tacit.stm.explicit;

import org.jspecify.annotations.NullMarked;
