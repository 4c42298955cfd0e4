package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.waiting.WaitList;
import dev.tacit.stm.toolkit.Pause;

/** Wakes the waiters whom a commit may concern. */
final class WakeUps {
  private WakeUps() {}

  /** Tells quickly whether a commit may concern any waiter. */
  static boolean mayBeDue(Txn txn, Effects effects) {
    WaitList waiters = txn.domain.waiters;
    return txn.redo.size() > 0
        || txn.undo.hasAny(waiters.concerning)
        || waiters.hasUnknowing()
        || effects.hasUnknownWrites();
  }

  /** Runs after the turn is given up, and before the logs are emptied. */
  static void afterCommit(Txn txn, boolean wroteAnything, long before) {
    WaitList waiters = txn.domain.waiters;
    RedoLog redo = txn.redo;
    if (wroteAnything) {
      waiters.wakeAll(before);
      return;
    }
    for (int entry = 0; entry < redo.size(); entry++) {
      if (waiters.concerns(redo.address(entry))) {
        waiters.wakeReaders(txn.protocol.key(redo.base(entry), redo.address(entry)), before);
      }
    }
    if (txn.undo.size() > 0 && txn.undo.hasAny(waiters.concerning)) {
      wakeReadersOfUndoLog(txn, before);
    }
    if (redo.size() > 0 || txn.undo.size() > 0) {
      waiters.wakeUnknowing(before);
    }
  }

  private static void wakeReadersOfUndoLog(Txn txn, long before) {
    WaitList waiters = txn.domain.waiters;
    for (int round = 0; ; round++) {
      try {
        txn.undo.forEach(
            waiters.concerning,
            (base, address) -> waiters.wakeReaders(txn.protocol.key(base, address), before));
        return;
      } catch (OutOfMemoryError full) { // The commit stands, and its waiters must not be stranded.
        Pause.round(round);
      }
    }
  }
}
