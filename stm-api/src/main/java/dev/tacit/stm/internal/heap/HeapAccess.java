package dev.tacit.stm.internal.heap;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Heap;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Loads and stores words of either kind. A value is a pair of bits and reference, one of them
 * unused.
 */
public final class HeapAccess {
  /** The agent's heap, or the portable one. A constant, so that the compiler inlines through it. */
  public static final Heap HEAP = HeapChoice.settle();

  private HeapAccess() {}

  /** Stores with release semantics, or as a volatile write if the field is volatile. */
  public static void store(Object base, long address, long bits, @Nullable Object ref) {
    int kind = Address.kind(address);
    if (kind == Address.REF) {
      HEAP.storeRef(base, Address.offset(address), ref);
    } else {
      HEAP.storeBits(base, Address.offset(address), kind, bits);
    }
    if (Address.isVolatile(address)) {
      VarHandle.fullFence();
    }
  }

  /** Loads the bits of a word's value. */
  public static long bits(Object base, long address) {
    int kind = Address.kind(address);
    return kind == Address.REF ? 0 : HEAP.loadBits(base, Address.offset(address), kind);
  }

  /** Loads the reference of a word's value. */
  public static @Nullable Object ref(Object base, long address) {
    return Address.kind(address) == Address.REF
        ? HEAP.loadRef(base, Address.offset(address))
        : null;
  }

  /** Returns the address of an element in an array whose words are of this kind. */
  public static long element(int kind, int index) {
    return Address.ofElement(HEAP.elementOffset(kind, index), kind);
  }

  /** Compares and sets a word of either kind. */
  public static boolean cas(
      Object base,
      long address,
      long oldBits,
      @Nullable Object oldRef,
      long bits,
      @Nullable Object ref) {
    int kind = Address.kind(address);
    return kind == Address.REF
        ? HEAP.casRef(base, Address.offset(address), oldRef, ref)
        : HEAP.casBits(base, Address.offset(address), kind, oldBits, bits);
  }

  /** Names a word for people: {@code Account.balance}, or {@code int[] element}. */
  public static String describe(Object base, long address) {
    if (base instanceof Cell) {
      return base.getClass().getSimpleName() + ".value";
    }
    return Address.isElement(address)
        ? base.getClass().getSimpleName() + " element"
        : Address.fieldName(address);
  }

  /** Returns the kind of an array's words. */
  public static int elementKind(Object array) {
    if (array instanceof Object[]) {
      return Address.REF;
    }
    if (array instanceof int[] || array instanceof float[]) {
      return Address.INT;
    }
    if (array instanceof byte[] || array instanceof boolean[]) {
      return Address.BYTE;
    }
    return array instanceof long[] || array instanceof double[] ? Address.LONG : Address.SHORT;
  }
}
