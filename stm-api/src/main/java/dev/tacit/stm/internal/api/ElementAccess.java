package dev.tacit.stm.internal.api;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import org.jspecify.annotations.Nullable;

/** The explicit API's access to array elements, with the checks that the JVM would make. */
public final class ElementAccess {
  private ElementAccess() {}

  /** Returns the address of the element. */
  public static long address(int[] array, int index) {
    return address(Address.INT, index, array.length);
  }

  /** Returns the address of the element. */
  public static long address(long[] array, int index) {
    return address(Address.LONG, index, array.length);
  }

  private static long address(int kind, int index, int length) {
    if (index < 0 || index >= length) {
      throw new ArrayIndexOutOfBoundsException(
          "Index " + index + " out of bounds for length " + length);
    }
    return Address.ofElement(HeapAccess.HEAP.elementOffset(kind, index), kind);
  }

  /** Reads an element of bits. */
  public static long readBits(Txn txn, Object array, long address) {
    txn.polls.countExplicitRead();
    return Barriers.readBits(txn, array, address);
  }

  /** Reads a reference. */
  public static @Nullable Object read(Txn txn, @Nullable Object[] array, int index) {
    txn.polls.countExplicitRead();
    return Barriers.readRef(txn, array, address(Address.REF, index, array.length));
  }

  /** Writes a reference. */
  public static void write(Txn txn, @Nullable Object[] array, int index, @Nullable Object value) {
    long address = address(Address.REF, index, array.length);
    if (value != null && !array.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException(value.getClass().getName());
    }
    Barriers.writeRef(txn, array, address, value);
  }
}
