package dev.tacit.stm.internal.heap;

import dev.tacit.stm.spi.Heap;
import org.jspecify.annotations.Nullable;

/**
 * Settles which {@link Heap} the JVM uses: the agent's, if that is offered before the first use.
 */
public final class HeapChoice {
  private static @Nullable Heap chosen;

  private HeapChoice() {}

  /** Offers the agent's heap, and tells whether that came in time. */
  public static synchronized boolean offer(Heap heap) {
    if (chosen != null) {
      return false;
    }
    chosen = heap;
    return true;
  }

  static synchronized Heap settle() {
    if (chosen == null) {
      chosen = new PortableHeap();
    }
    return chosen;
  }
}
