package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.waiting.Monitors;
import dev.tacit.stm.internal.waiting.WaitList;
import dev.tacit.stm.toolkit.Pause;

/**
 * Wakes the waiters whom a commit may concern. It is made ahead, since a commit may not have the
 * heap to load a class.
 */
final class WakeUps {
  private final Txn txn;
  private final Effects effects;

  WakeUps(Txn txn, Effects effects) {
    this.txn = txn;
    this.effects = effects;
  }

  /** Tells quickly whether a commit may concern any waiter. */
  boolean mayBeDue() {
    WaitList waiters = txn.domain.waiters;
    return txn.redo.size() > 0
        || txn.undo.hasAny(waiters.concerning)
        || waiters.hasUnknowing()
        || effects.hasUnknownWrites();
  }

  /** Runs after the turn is given up, and before the logs are emptied. */
  void afterCommit(long before) {
    WaitList waiters = txn.domain.waiters;
    RedoLog redo = txn.redo;
    if (effects.hasUnknownWrites()) {
      waiters.wakeAll(before);
      return;
    }
    for (int entry = 0; entry < redo.size(); entry++) {
      if (waiters.concerns(redo.address(entry))) {
        waiters.wakeReaders(txn.protocol.key(redo.base(entry), redo.address(entry)), before);
      }
    }
    if (txn.undo.size() > 0 && txn.undo.hasAny(waiters.concerning)) {
      wakeReadersOfUndoLog(before);
    }
    if (redo.size() > 0 || txn.undo.size() > 0) {
      waiters.wakeUnknowing(before);
    }
  }

  /**
   * Precedes a sleep. A commit that is under way has made no room to link this code for the first
   * waiter.
   */
  void rehearse() {
    if (txn.domain.waiters.nextTicket() == 0) {
      wakeReadersOfUndoLog(0);
      txn.domain.waiters.wakeAll(0);
    }
    if (txn.sleep.monitor != null) {
      Monitors.rehearse();
    }
  }

  private void wakeReadersOfUndoLog(long before) {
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
