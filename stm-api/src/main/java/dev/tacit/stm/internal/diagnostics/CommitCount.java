package dev.tacit.stm.internal.diagnostics;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One thread's count of commits, which costs it no atomic instruction and no shared cache line.
 *
 * <p>A platform thread's count is listed in the {@link Tally}, and passes to a new thread when its
 * own has died. Other counts are <em>deferred</em>: they are added to a total after each
 * transaction, so that nothing has to list them.
 */
public final class CommitCount {
  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private long value;
  private long flushed;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long after1, after2, after3, after4, after5, after6;

  private final @Nullable LongAdder total;
  private final AtomicReference<WeakReference<Thread>> owner;

  CommitCount(@Nullable LongAdder total) {
    this.total = total;
    this.owner = new AtomicReference<>(total == null ? currentThread() : null);
  }

  public void increment() {
    value++;
  }

  /** Another thread sees at least the commits that happen before its call. */
  public long value() {
    return value;
  }

  public void flush() {
    if (total != null && flushed != value()) {
      total.add(value() - flushed);
      flushed = value();
    }
  }

  /**
   * Takes the count over for this thread, if its owner has died. Or the owner is this very thread,
   * and a pool has erased its thread-locals.
   */
  boolean tryInherit() {
    WeakReference<Thread> seen = owner.get();
    Thread thread = seen == null ? null : seen.get();
    return (thread == null || thread == Thread.currentThread() || !thread.isAlive())
        && owner.compareAndSet(seen, currentThread());
  }

  private static WeakReference<Thread> currentThread() {
    return new WeakReference<>(Thread.currentThread());
  }
}
