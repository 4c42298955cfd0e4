package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.diagnostics.CommitCount;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.platform.CollectionWatch;
import dev.tacit.stm.internal.platform.CurrentThread;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Txn} does for its thread between transactions: it counts them, and about once a
 * millisecond it reports to the governor and tends its logs.
 */
final class Upkeep {
  private static final long TICK_NANOS = 1_000_000;
  private static final int MAX_BATCH = 1024;

  private final Txn txn;
  private final CommitCount count;

  /**
   * Whether the state goes back to a pool after each transaction, as it does on virtual threads.
   */
  private final boolean borrowed;

  long threadId;

  // Rivals ask for the thread. The gate remembers its last holder, so only a borrower is held
  // strongly.
  private final @Nullable WeakReference<Thread> owner;
  private @Nullable Thread borrower;

  private @Nullable CollectionWatch collections;
  private int batch = 1;
  private int untilTick = 1;
  private long lastTick;
  private long writtenWords;

  Upkeep(Txn txn, boolean borrowed) {
    this.txn = txn;
    this.borrowed = borrowed;
    this.owner =
        borrowed || txn.parent != null ? null : new WeakReference<>(Thread.currentThread());
    this.count = txn.domain.tally.newCount(owner == null);
  }

  void joinCurrentThread() {
    threadId = CurrentThread.id();
    if (borrowed) {
      borrower = Thread.currentThread();
    }
  }

  @Nullable Thread thread() {
    return txn.parent != null ? txn.parent.upkeep.thread() : owner != null ? owner.get() : borrower;
  }

  long commits() {
    return count.value();
  }

  /** Counts a commit that wrote so many words in place, taking a new object for one. */
  void committed(long words) {
    count.increment();
    writtenWords += words;
    if (--untilTick <= 0) {
      tick();
    }
  }

  void endTransaction() {
    if (owner != null) {
      return;
    }
    count.flush();
    if (borrowed) {
      threadId = 0;
      borrower = null;
      Threads.giveBack(txn);
    }
  }

  /** Has the next commit tick, since this one took long. */
  void tickSoon() {
    untilTick = 0;
  }

  void tick() {
    try {
      txn.domain.governor.wrote(writtenWords);
      writtenWords = 0;
      long now = txn.domain.governor.tick(threadId);
      txn.admission.habit.paced(now - lastTick, batch - untilTick);
      batch = now - lastTick < TICK_NANOS ? Math.min(2 * batch, MAX_BATCH) : Math.max(1, batch / 4);
      untilTick = batch;
      lastTick = now;
      txn.domain.slots.trim(txn.admission.id);
      renewLogs();
    } catch (OutOfMemoryError full) {
      // The caller may have committed, and must not see an error.
    }
  }

  /**
   * Storing a reference in an object that has survived a collection costs several times as much.
   */
  private void renewLogs() {
    if (collections == null) {
      collections = new CollectionWatch();
    } else if (collections.hasRun()) {
      shedReferenceLogs();
    }
  }

  private void shedReferenceLogs() {
    txn.undo = new UndoLog();
    txn.redo.shed();
    txn.fresh = new FreshObjects();
  }

  /** Gives up the memory of all logs, before a sleep. */
  void shedLogs() {
    shedReferenceLogs();
    txn.link.shedLogs();
    collections = null;
  }
}
