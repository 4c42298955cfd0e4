package dev.tacit.stm.spi;

import static dev.tacit.stm.internal.heap.HeapAccess.HEAP;

import org.jspecify.annotations.Nullable;

/**
 * An engine's view of the heap. Pass only a base and an {@link Address} that the runtime gave
 * together: nothing here checks them.
 */
public final class Memory {
  private Memory() {}

  /** Loads a word of bits, as a volatile read. */
  public static long loadBits(Object base, long address) {
    return HEAP.loadBits(base, Address.offset(address), Address.kind(address));
  }

  /** Loads a reference, as a volatile read. */
  public static @Nullable Object loadRef(Object base, long address) {
    return HEAP.loadRef(base, Address.offset(address));
  }
}
