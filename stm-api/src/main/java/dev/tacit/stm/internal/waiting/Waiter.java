package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.toolkit.Step;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One sleep of one thread. A fork-join pool may start another worker meanwhile. */
public final class Waiter implements ForkJoinPool.ManagedBlocker {
  public static final long FOREVER = Long.MAX_VALUE;

  final int[] keys;
  final int[] topics;
  final long ticket;

  /** One while the counts include this waiter, and else zero. */
  int registered;

  private final Thread thread = Thread.currentThread();
  private final @Nullable Object monitor;
  private final AtomicBoolean woken = new AtomicBoolean();
  private long start;
  private long timeoutNanos;

  Waiter(int[] keys, int[] topics, long ticket, @Nullable Object monitor) {
    this.keys = keys;
    this.topics = topics;
    this.ticket = ticket;
    this.monitor = monitor;
  }

  /** Sleeps until a commit, the time limit or an interrupt, whose flag it leaves set. */
  public void sleep(long nanos) {
    start = System.nanoTime();
    timeoutNanos = nanos;
    try {
      if (thread instanceof ForkJoinWorkerThread) {
        ForkJoinPool.managedBlock(this);
      }
    } catch (InterruptedException poolIsStopping) {
      thread.interrupt();
    } catch (RejectedExecutionException poolIsAtItsLimit) {
      // Sleep all the same: a task that is running may yet write what this one waits for.
    }
    block();
  }

  @Override
  public boolean isReleasable() {
    return woken.get() || thread.isInterrupted() || nanosLeft() <= 0;
  }

  @Override
  public boolean block() {
    while (!isReleasable()) {
      Step.SLEEP.reach();
      if (monitor != null) {
        Monitors.letGo(monitor, nanosLeft());
      } else if (timeoutNanos == FOREVER) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, nanosLeft());
      }
    }
    return true;
  }

  private long nanosLeft() {
    return timeoutNanos - (System.nanoTime() - start);
  }

  void wake() {
    if (!woken.compareAndSet(false, true)) {
      return;
    }
    if (monitor != null) {
      Monitors.wakeAll(monitor);
    } else {
      LockSupport.unpark(thread);
    }
  }

  boolean isWoken() {
    return woken.get();
  }
}
