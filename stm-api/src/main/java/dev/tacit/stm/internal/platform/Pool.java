package dev.tacit.stm.internal.platform;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free store of spare objects. What does not fit is left to the garbage collector.
 *
 * <p>It is a ring of stacks, and a thread starts at its own. So a thread mostly gets back what it
 * has just given, which is still in its processor's cache, and meets nobody on the way.
 */
public final class Pool<T> {
  /** How many stacks a thread tries. */
  private static final int REACH = 4;

  private static final int STACKS =
      Math.max(REACH, Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors()));

  /** Tops lie this far apart, each on its own cache line. */
  private static final int SPACING = 32;

  /** A node is never pushed twice, so a CAS that expects one cannot be fooled. */
  private record Node<T>(T spare, int height, @Nullable Node<T> below) {}

  private final AtomicReferenceArray<@Nullable Node<T>> tops =
      new AtomicReferenceArray<>((STACKS + 1) * SPACING);
  private final int maxHeight;

  /** Makes a pool in which one thread can leave this many objects. */
  public Pool(int limit) {
    this.maxHeight = limit / REACH;
  }

  public @Nullable T take() {
    for (int step = 0; step < REACH; step++) {
      int stack = stack(step);
      for (Node<T> top = tops.get(stack); top != null; top = tops.get(stack)) {
        if (tops.compareAndSet(stack, top, top.below)) {
          return top.spare;
        }
      }
    }
    return null;
  }

  /** Keeps the object if there is room. This runs during rollback, so it survives a full heap. */
  public void give(T spare) {
    try {
      for (int step = 0; step < REACH; step++) {
        if (push(stack(step), spare)) {
          return;
        }
      }
    } catch (OutOfMemoryError noRoomForTheNode) {
      // Dropping the spare is what a full heap needs.
    }
  }

  private boolean push(int stack, T spare) {
    while (true) {
      Node<T> top = tops.get(stack);
      int height = top == null ? 0 : top.height;
      if (height == maxHeight) {
        return false;
      }
      if (tops.compareAndSet(stack, top, new Node<>(spare, height + 1, top))) {
        return true;
      }
    }
  }

  private static int stack(int step) {
    return ((((int) CurrentThread.id() + step) & (STACKS - 1)) + 1) * SPACING;
  }
}
