package dev.tacit.agent.models;

import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.io.BufferedInputStream;
import java.lang.invoke.MethodHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * {@link Models} of the JDK's internals. Strings, builders and {@code Arrays.equals} use {@code
 * Unsafe} to reach several elements of a primitive array at once; here that goes byte by byte.
 */
final class InternalModels {
  private static final boolean BIG_ENDIAN = ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN);

  private InternalModels() {}

  static Object allocateUninitializedArray(Object unsafe, Object type, int length, Object tx) {
    return ArrayModels.newInstance(type, length, tx);
  }

  static int getByte(Object unsafe, Object array, long offset, Object tx) {
    return (byte) get(array, offset, Byte.BYTES, (Txn) tx);
  }

  static int getChar(Object unsafe, Object array, long offset, Object tx) {
    return (char) get(array, offset, Character.BYTES, (Txn) tx);
  }

  static int getIntUnaligned(Object unsafe, Object array, long offset, Object tx) {
    return (int) get(array, offset, Integer.BYTES, (Txn) tx);
  }

  static long getLongUnaligned(Object unsafe, Object array, long offset, Object tx) {
    return get(array, offset, Long.BYTES, (Txn) tx);
  }

  static void putByte(Object unsafe, Object array, long offset, int value, Object tx) {
    put(array, offset, Byte.BYTES, value, (Txn) tx);
  }

  static void putChar(Object unsafe, Object array, long offset, int value, Object tx) {
    put(array, offset, Character.BYTES, value, (Txn) tx);
  }

  static void putCharUnaligned(Object unsafe, Object array, long offset, int value, Object tx) {
    put(array, offset, Character.BYTES, value, (Txn) tx);
  }

  static int getShortUnaligned(Object unsafe, Object array, long offset, Object tx) {
    return (short) get(array, offset, Short.BYTES, (Txn) tx);
  }

  static int getCharUnaligned(Object unsafe, Object array, long offset, Object tx) {
    return getChar(unsafe, array, offset, tx);
  }

  static int getInt(Object unsafe, Object array, long offset, Object tx) {
    return getIntUnaligned(unsafe, array, offset, tx);
  }

  static long getLong(Object unsafe, Object array, long offset, Object tx) {
    return getLongUnaligned(unsafe, array, offset, tx);
  }

  static void putShortUnaligned(Object unsafe, Object array, long offset, int value, Object tx) {
    put(array, offset, Short.BYTES, value, (Txn) tx);
  }

  static void putIntUnaligned(Object unsafe, Object array, long offset, int value, Object tx) {
    put(array, offset, Integer.BYTES, value, (Txn) tx);
  }

  static void putLongUnaligned(Object unsafe, Object array, long offset, long value, Object tx) {
    put(array, offset, Long.BYTES, value, (Txn) tx);
  }

  static void copyMemory(
      Object unsafe, Object from, long start, Object to, long at, long bytes, Object tx) {
    copySwapMemory(unsafe, from, start, to, at, bytes, 1, tx);
  }

  /** Copies items of a size, and reverses the bytes of each. */
  static void copySwapMemory(
      Object unsafe,
      Object from,
      long start,
      Object to,
      long at,
      long bytes,
      long size,
      Object tx) {
    boolean backwards = from == to && start < at;
    for (long done = 0; done < bytes; done += size) {
      long i = backwards ? bytes - size - done : done;
      long item = Long.reverseBytes(get(from, start + i, (int) size, (Txn) tx));
      put(to, at + i, (int) size, item >>> (Long.SIZE - Byte.SIZE * size), (Txn) tx);
    }
  }

  /** A {@code BufferedInputStream} replaces its array so. */
  static int compareAndSetReference(
      Object unsafe,
      Object base,
      long offset,
      @Nullable Object expected,
      @Nullable Object ref,
      Object tx) {
    for (long field :
        base instanceof BufferedInputStream
            ? Fields.mutableIn(BufferedInputStream.class)
            : new long[0]) {
      if (Address.offset(field) == offset) {
        boolean matches = Barriers.readRef((Txn) tx, base, field) == expected;
        if (matches) {
          Barriers.writeRef((Txn) tx, base, field, ref);
        }
        return matches ? 1 : 0;
      }
    }
    Irrevocability.before("jdk.internal.misc.Unsafe.compareAndSetReference", "", (Txn) tx);
    return Jvm.MACHINE.casRef(base, offset, expected, ref) ? 1 : 0;
  }

  private static long get(Object base, long offset, int size, Txn tx) {
    int kind = kindIn(base, tx);
    long value = 0;
    for (int i = 0; i < size; i++) {
      long within = (offset + i) & ((1 << kind) - 1);
      long word = Barriers.readBits(tx, base, Address.ofElement(offset + i - within, kind));
      value |= (word >>> shift(within, 1 << kind) & 0xff) << shift(i, size);
    }
    return value;
  }

  private static void put(Object base, long offset, int size, long value, Txn tx) {
    int kind = kindIn(base, tx);
    for (int i = 0; i < size; i++) {
      long within = (offset + i) & ((1 << kind) - 1);
      long address = Address.ofElement(offset + i - within, kind);
      long shift = shift(within, 1 << kind);
      long others =
          kind == Address.BYTE ? 0 : Barriers.readBits(tx, base, address) & ~(0xffL << shift);
      long word = others | (value >>> shift(i, size) & 0xff) << shift;
      Barriers.writeBits(tx, base, address, Address.narrow(word, kind));
    }
  }

  /** Returns where the byte at this position in memory lies in a value of this size. */
  private static long shift(long position, int size) {
    return Byte.SIZE * (BIG_ENDIAN ? size - 1 - position : position);
  }

  /** Only code that was let into the JDK's internals can get here with anything but an array. */
  private static int kindIn(Object base, Txn tx) {
    if (base == null || !base.getClass().isArray() || base instanceof Object[]) {
      throw tx.fail(
          new UnsupportedOperationException(
              "In a transaction, jdk.internal.misc.Unsafe can reach only primitive arrays."
                  + " Mark its caller @NonTransactional."));
    }
    return HeapAccess.elementKind(base);
  }

  /** The JDK keeps one for each thread, and plain code in the same transaction uses that. */
  static Object getBinaryToASCIIBuffer(Object tx) throws Throwable {
    Object buffer = Jvm.MACHINE.allocate(Digits.BUFFER);
    Digits.CONSTRUCT.invokeExact(buffer);
    for (long array : Digits.ARRAYS) {
      Values.adopt(Jvm.MACHINE.loadRef(buffer, array), (Txn) tx);
    }
    Barriers.allocated((Txn) tx, buffer);
    return buffer;
  }

  private static final class Digits {
    static final Class<?> BUFFER =
        Jvm.jdkClass("jdk.internal.math.FloatingDecimal$BinaryToASCIIBuffer");
    static final MethodHandle CONSTRUCT = Jvm.handleOf(new Member(BUFFER, "<init>", "()V", 0));
    static final long[] ARRAYS = {
      Jvm.MACHINE.fieldOffset(BUFFER, "digits"), Jvm.MACHINE.fieldOffset(BUFFER, "buffer")
    };

    static {
      Jvm.MACHINE.initialize(BUFFER);
    }
  }
}
