package dev.tacit.agent.boot;

import static dev.tacit.stm.spi.Address.BYTE;
import static dev.tacit.stm.spi.Address.INT;
import static dev.tacit.stm.spi.Address.LONG;
import static dev.tacit.stm.spi.Address.SHORT;

import org.jspecify.annotations.Nullable;

/**
 * The only user of {@code Unsafe}. One copy lives in a private class loader and serves the agent
 * and the engines. Another lives in {@code java.lang}, where the barriers inline it.
 */
final class UnsafeMachine implements Machine {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long BYTE_BASE = baseOf(byte[].class);
  private static final long SHORT_BASE = baseOf(short[].class);
  private static final long INT_BASE = baseOf(int[].class);
  private static final long LONG_BASE = baseOf(long[].class);
  private static final long REF_BASE = baseOf(Object[].class);
  private static final long REF_SIZE = UNSAFE.arrayIndexScale(Object[].class);

  /** The low bits of a header that is neither locked nor biased, and so holds its hash if any. */
  private static final int STATE = 7;

  private static final int UNLOCKED = 1;

  /** Where such a header has the hash, or zero if this JVM keeps it in a way unknown here. */
  private static final int HASH_SHIFT = findHashShift();

  private static int findHashShift() {
    Object[] samples = {new Object(), new Object(), new Object()};
    for (int shift = Byte.SIZE; shift < Integer.SIZE; shift++) {
      boolean fits = true;
      for (Object sample : samples) {
        fits &= System.identityHashCode(sample) == hashAt(sample, shift);
      }
      if (fits) {
        return shift;
      }
    }
    return 0;
  }

  /**
   * It has no branch. Two threads that race to hash an object leave it with a monitor, and the
   * first time that a branch is taken throws compiled code away.
   */
  private static int hashAt(Object object, int shift) {
    long header = UNSAFE.getLong(object, 0);
    int hashBits = ((((int) header & STATE) ^ UNLOCKED) - 1) >> 31 >>> 1;
    return (int) (header >>> shift) & hashBits;
  }

  private static long baseOf(Class<?> arrayType) {
    try {
      return UNSAFE.arrayBaseOffset(arrayType);
    } catch (NoSuchMethodError fromJdk25) {
      return UNSAFE.wideArrayBaseOffset(arrayType);
    }
  }

  @Override
  public long loadBits(Object base, long offset, int kind) {
    return switch (kind) {
      case BYTE -> UNSAFE.getByteVolatile(base, offset);
      case SHORT -> UNSAFE.getShortVolatile(base, offset);
      case INT -> UNSAFE.getIntVolatile(base, offset);
      default -> UNSAFE.getLongVolatile(base, offset);
    };
  }

  @Override
  public @Nullable Object loadRef(Object base, long offset) {
    return UNSAFE.getReferenceVolatile(base, offset);
  }

  /**
   * Loads with no ordering, by the letter of the word's descriptor. The compiler treats that as it
   * does the instruction only if the type is exactly the field's.
   */
  long loadPlain(Object base, long offset, int type) {
    return switch (type) {
      case 'Z' -> UNSAFE.getBoolean(base, offset) ? 1 : 0;
      case 'B' -> UNSAFE.getByte(base, offset);
      case 'C' -> (short) UNSAFE.getChar(base, offset);
      case 'S' -> UNSAFE.getShort(base, offset);
      case 'I' -> UNSAFE.getInt(base, offset);
      case 'F' -> Float.floatToRawIntBits(UNSAFE.getFloat(base, offset));
      case 'J' -> UNSAFE.getLong(base, offset);
      default -> Double.doubleToRawLongBits(UNSAFE.getDouble(base, offset));
    };
  }

  void storePlain(Object base, long offset, int type, long bits) {
    switch (type) {
      case 'Z' -> UNSAFE.putBoolean(base, offset, (bits & 1) != 0);
      case 'B' -> UNSAFE.putByte(base, offset, (byte) bits);
      case 'C' -> UNSAFE.putChar(base, offset, (char) bits);
      case 'S' -> UNSAFE.putShort(base, offset, (short) bits);
      case 'I' -> UNSAFE.putInt(base, offset, (int) bits);
      case 'F' -> UNSAFE.putFloat(base, offset, Float.intBitsToFloat((int) bits));
      case 'J' -> UNSAFE.putLong(base, offset, bits);
      default -> UNSAFE.putDouble(base, offset, Double.longBitsToDouble(bits));
    }
  }

  void storePlainRef(Object base, long offset, @Nullable Object ref) {
    UNSAFE.putReference(base, offset, ref);
  }

  /** Returns the identity hash if the header shows one, and else zero. Making the first is slow. */
  int hashIn(Object object) {
    return HASH_SHIFT == 0 ? 0 : hashAt(object, HASH_SHIFT);
  }

  /** Tells whether the header shows that the object has never been hashed. */
  boolean hasNoHash(Object object) {
    long header = UNSAFE.getLong(object, 0);
    return HASH_SHIFT != 0
        && (header & ((long) Integer.MAX_VALUE << HASH_SHIFT | STATE)) == UNLOCKED;
  }

  long loadElement(long[] array, int index) {
    return UNSAFE.getLongVolatile(array, LONG_BASE + (long) index * Long.BYTES);
  }

  @Nullable Object loadElement(@Nullable Object[] array, int index) {
    return UNSAFE.getReferenceVolatile(array, REF_BASE + index * REF_SIZE);
  }

  @Nullable Object loadPlainRef(Object base, long offset) {
    return UNSAFE.getReference(base, offset);
  }

  @Override
  public void storeBits(Object base, long offset, int kind, long bits) {
    switch (kind) {
      case BYTE -> UNSAFE.putByteRelease(base, offset, (byte) bits);
      case SHORT -> UNSAFE.putShortRelease(base, offset, (short) bits);
      case INT -> UNSAFE.putIntRelease(base, offset, (int) bits);
      default -> UNSAFE.putLongRelease(base, offset, bits);
    }
  }

  @Override
  public void storeRef(Object base, long offset, @Nullable Object ref) {
    UNSAFE.putReferenceRelease(base, offset, ref);
  }

  @Override
  public boolean casBits(Object base, long offset, int kind, long expected, long bits) {
    return switch (kind) {
      case BYTE -> UNSAFE.compareAndSetByte(base, offset, (byte) expected, (byte) bits);
      case SHORT -> UNSAFE.compareAndSetShort(base, offset, (short) expected, (short) bits);
      case INT -> UNSAFE.compareAndSetInt(base, offset, (int) expected, (int) bits);
      default -> UNSAFE.compareAndSetLong(base, offset, expected, bits);
    };
  }

  @Override
  public boolean casRef(Object base, long offset, @Nullable Object expected, @Nullable Object ref) {
    return UNSAFE.compareAndSetReference(base, offset, expected, ref);
  }

  @Override
  public long elementOffset(int kind, int index) {
    return switch (kind) {
      case BYTE -> BYTE_BASE + index;
      case SHORT -> SHORT_BASE + (long) index * Short.BYTES;
      case INT -> INT_BASE + (long) index * Integer.BYTES;
      case LONG -> LONG_BASE + (long) index * Long.BYTES;
      default -> REF_BASE + index * REF_SIZE;
    };
  }

  @Override
  public long fieldOffset(Class<?> owner, String name) {
    return UNSAFE.objectFieldOffset(owner, name);
  }

  @Override
  public Object allocate(Class<?> type) {
    return UNSAFE.allocateInstance(type);
  }

  @Override
  public boolean isInitialized(Class<?> type) {
    return !UNSAFE.shouldBeInitialized(type);
  }

  @Override
  public void initialize(Class<?> type) {
    UNSAFE.ensureClassInitialized(type);
  }

  @Override
  public Class<?> define(byte[] classFile, @Nullable ClassLoader loader) {
    return UNSAFE.defineClass(null, classFile, 0, classFile.length, loader, null);
  }
}
