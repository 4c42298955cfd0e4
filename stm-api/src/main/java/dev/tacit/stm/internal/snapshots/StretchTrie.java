package dev.tacit.stm.internal.snapshots;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free set of {@link Stretch}es that only grows. A slot is empty, or has a chain of those
 * with one code, or a node that takes the code's next bits. Each change is one CAS on a slot.
 */
final class StretchTrie {
  private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final int ROOT_BITS = 8;
  private static final int NODE_BITS = 4;
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final @Nullable Object[] root = new Object[1 << ROOT_BITS];

  @Nullable Stretch find(Object base, long address) {
    long code = codeOf(base, address);
    Object seen = root;
    for (int shift = Long.SIZE - ROOT_BITS; seen instanceof Object[] node; shift -= NODE_BITS) {
      seen = SLOTS.getVolatile(node, slot(node, code, shift));
    }
    return search((Stretch) seen, base, address);
  }

  Stretch findOrAdd(Object base, long address) {
    long code = codeOf(base, address);
    @Nullable Object[] node = root;
    for (int shift = Long.SIZE - ROOT_BITS; ; ) {
      int slot = slot(node, code, shift);
      Object seen = SLOTS.getVolatile(node, slot);
      if (seen instanceof Object[] deeper) {
        node = deeper;
        shift -= NODE_BITS;
      } else if (seen instanceof Stretch other && other.code != code) {
        @Nullable Object[] deeper = new Object[1 << NODE_BITS];
        deeper[slot(deeper, other.code, shift - NODE_BITS)] = other;
        SLOTS.compareAndSet(node, slot, seen, (Object) deeper);
      } else {
        Stretch found = search((Stretch) seen, base, address);
        if (found != null) {
          return found;
        }
        Stretch made = new Stretch(base, address, code, (Stretch) seen);
        if (SLOTS.compareAndSet(node, slot, seen, (Object) made)) {
          Initializer.note(made);
          return made;
        }
      }
    }
  }

  void clear() {
    Arrays.fill(root, null);
  }

  private static @Nullable Stretch search(@Nullable Stretch chain, Object base, long address) {
    Stretch stretch = chain;
    while (stretch != null && !stretch.covers(base, address)) {
      stretch = stretch.next;
    }
    return stretch;
  }

  private static long codeOf(Object base, long address) {
    return (System.identityHashCode(base) * MIX + Stretch.numberOf(address)) * MIX;
  }

  private static int slot(@Nullable Object[] node, long code, int shift) {
    return (int) (code >>> shift) & (node.length - 1);
  }
}
