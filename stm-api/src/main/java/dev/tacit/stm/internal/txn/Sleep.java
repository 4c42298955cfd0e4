package dev.tacit.stm.internal.txn;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.internal.waiting.Waiter;
import dev.tacit.stm.toolkit.Step;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The waiting of one transaction that retries, and the time that it has spent so. */
public final class Sleep {
  public static final long FOREVER = Waiter.FOREVER;

  /** A nonblocking waiter looks again this often, as a committer may stall before it wakes it. */
  private static final long NONBLOCKING_RECHECK_NANOS = 1_000_000_000;

  private final Txn txn;

  /** The monitor that the outermost method holds, if it is synchronized. */
  @Nullable Object monitor;

  /** From the first retry to the latest waking, so that busy writers cannot stretch a limit. */
  private long waitedNanos;

  private long firstRetry;

  /** The lowest limit among this attempt's retries, those that orElse set aside included. */
  private long limitNanos = FOREVER;

  /** The limit of the latest sleep. */
  private long lastLimitNanos = FOREVER;

  private long timeoutNanos;
  private boolean hopeless;
  private @Nullable Waiter waiter;

  Sleep(Txn txn) {
    this.txn = txn;
  }

  /** Tells whether a retry with this limit has time left, and if so notes the limit. */
  boolean isDue(long limit) {
    if (waitedNanos >= limit) {
      return false;
    }
    limitNanos = Math.min(limitNanos, limit);
    return true;
  }

  /** Registers, while the attempt still has its reads and its turn, unless it is already stale. */
  void prepare() {
    lastLimitNanos = limitNanos;
    timeoutNanos = limitNanos == FOREVER ? FOREVER : limitNanos - waitedNanos;
    boolean logged = txn.way == Way.LOGGED;
    int[] keys = keysRead();
    hopeless = logged && keys.length == 0 && timeoutNanos == FOREVER;
    if (txn.domain.options.nonblocking()) {
      timeoutNanos = Math.min(timeoutNanos, NONBLOCKING_RECHECK_NANOS);
    }
    Step.REGISTER.reach();
    waiter = txn.domain.waiters.create(keys, logged ? txn.topics : null, monitor);
    txn.domain.waiters.register(waiter);
    if (!txn.isCurrent()) {
      leave();
    }
  }

  private int[] keysRead() {
    int[] keys = new int[txn.reads.size()];
    for (int entry = 0; entry < keys.length; entry++) {
      keys[entry] = txn.reads.key(entry);
    }
    Arrays.sort(keys);
    int distinct = 0;
    for (int key : keys) {
      if (distinct == 0 || keys[distinct - 1] != key) {
        keys[distinct++] = key;
      }
    }
    return Arrays.copyOf(keys, distinct);
  }

  /** Sleeps, after the rollback, until a commit, the time limit or an interrupt. */
  void await() {
    txn.polls.reset();
    if (hopeless) {
      throw new IllegalStateException(
          "Stm.retry would sleep for ever, since this transaction has read no shared word that"
              + " another could change. Read the condition inside the transaction");
    }
    long start = System.nanoTime();
    if (waitedNanos == 0) {
      firstRetry = start;
    }
    Waiter registered = waiter;
    if (registered != null) {
      txn.upkeep.shedLogs();
      txn.link.sleeping();
      registered.sleep(timeoutNanos);
      leave();
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new RetryInterruptedException();
    }
    waitedNanos = Math.max(1, System.nanoTime() - firstRetry);
  }

  boolean hasWaited() {
    return waitedNanos != 0;
  }

  /**
   * Returns how long ago the limit of the latest sleep ran out, which is negative if it has not.
   */
  long overdueNanos() {
    return hasWaited() ? System.nanoTime() - firstRetry - lastLimitNanos : -1;
  }

  void endAttempt() {
    limitNanos = FOREVER;
  }

  /** Forgets a transaction that is over. */
  void reset() {
    monitor = null;
    waitedNanos = 0;
    hopeless = false;
    leave();
  }

  private void leave() {
    Waiter registered = waiter;
    if (registered != null) {
      waiter = null;
      txn.domain.waiters.remove(registered);
    }
  }
}
