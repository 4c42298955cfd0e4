package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.Escort;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.UndoLog;

/** Moves an attempt's writes into the heap and out of it, and keeps its {@link Escort} informed. */
public final class Writes {
  private final Txn txn;
  private final UndoLog.Filter shared = new Shared();

  Writes(Txn txn) {
    this.txn = txn;
  }

  /** Commits the writes of an attempt that has held them all back, or aborts it. */
  void publish() {
    Object monitor = txn.escort == null ? null : txn.escort.monitorAtStake();
    if (monitor == null) {
      validateAndStore();
    } else {
      synchronized (monitor) {
        validateAndStore();
      }
    }
  }

  private void validateAndStore() {
    beforeWriteBack();
    if (txn.way == Way.LOGGED) {
      txn.link.commit();
    } else if (txn.redo.size() > 0) {
      txn.admission.holdTurn();
      txn.redo.writeBack();
    } else {
      txn.checkTurn();
    }
    afterWriteBack();
  }

  /** Commits the volatile writes of an attempt that has made its others in place. */
  void publishVolatiles() {
    beforeWriteBack();
    txn.redo.writeBack(false, true);
    afterWriteBack();
  }

  void beforeWriteBack() {
    if (txn.escort != null) {
      txn.escort.beforeWriteBack(txn.way == Way.LOGGED);
    }
  }

  void afterWriteBack() {
    if (txn.escort != null) {
      txn.escort.afterWriteBack();
    }
  }

  /** Takes back the writes from this entry of the undo log on, but not to objects born since. */
  void revert(int from, long born) {
    try {
      beforeExchange(from);
    } finally {
      txn.undo.revert(from, txn.fresh, born);
    }
    afterExchange();
  }

  /** Makes the writes to shared words again, after a {@link #revert} of them all. */
  void reapply() {
    try {
      beforeExchange(0);
    } finally {
      txn.undo.reapply(txn.fresh);
    }
    afterExchange();
  }

  /** Has a doomed attempt take back its newest writes now, while it holds what guards them. */
  public void revertEarly(int from) {
    txn.absence.comeBack();
    if (txn.doom != null && Way.writesInPlace(txn.way) && from < txn.undo.size()) {
      revert(from, 0);
      txn.undo.removeIf(from, shared);
    }
  }

  private void beforeExchange(int from) {
    if (txn.escort != null) {
      txn.escort.beforeExchange(from);
    }
  }

  void afterExchange() {
    if (txn.escort != null) {
      txn.escort.afterExchange();
    }
  }

  /** A lambda would be linked in the middle of a rollback. */
  private final class Shared implements UndoLog.Filter {
    @Override
    public boolean test(Object base, long address) {
      return txn.fresh.birthOf(base) == FreshObjects.SHARED;
    }
  }
}
