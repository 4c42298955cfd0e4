package dev.tacit.stm.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A lock-free store of spare objects. What does not fit is left to the garbage collector. */
final class Pool<T> {
  private final Queue<T> spares = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final int limit;

  Pool(int limit) {
    this.limit = limit;
  }

  @Nullable T take() {
    T spare = spares.poll();
    if (spare != null) {
      count.decrementAndGet();
    }
    return spare;
  }

  /** Keeps the object if there is room. This runs during rollback, so it survives a full heap. */
  void give(T spare) {
    if (count.get() >= limit) {
      return;
    }
    try {
      spares.add(spare);
      count.incrementAndGet();
    } catch (OutOfMemoryError noRoomForTheNode) {
      // Dropping the spare is what a full heap needs.
    }
  }
}
