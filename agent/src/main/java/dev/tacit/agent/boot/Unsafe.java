package dev.tacit.agent.boot;

import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/** Stands in for {@code jdk.internal.misc.Unsafe}, which {@code javac --release} hides. */
final class Unsafe {
  private Unsafe() {}

  static native Unsafe getUnsafe();

  native byte getByteVolatile(Object base, long offset);

  native short getShortVolatile(Object base, long offset);

  native int getIntVolatile(Object base, long offset);

  native long getLongVolatile(Object base, long offset);

  native @Nullable Object getReferenceVolatile(Object base, long offset);

  native byte getByte(Object base, long offset);

  native short getShort(Object base, long offset);

  native int getInt(Object base, long offset);

  native long getLong(Object base, long offset);

  native @Nullable Object getReference(Object base, long offset);

  native boolean getBoolean(Object base, long offset);

  native char getChar(Object base, long offset);

  native float getFloat(Object base, long offset);

  native double getDouble(Object base, long offset);

  native void putBoolean(Object base, long offset, boolean value);

  native void putByte(Object base, long offset, byte value);

  native void putChar(Object base, long offset, char value);

  native void putShort(Object base, long offset, short value);

  native void putInt(Object base, long offset, int value);

  native void putFloat(Object base, long offset, float value);

  native void putLong(Object base, long offset, long value);

  native void putDouble(Object base, long offset, double value);

  native void putReference(Object base, long offset, @Nullable Object value);

  native void putByteRelease(Object base, long offset, byte value);

  native void putShortRelease(Object base, long offset, short value);

  native void putIntRelease(Object base, long offset, int value);

  native void putLongRelease(Object base, long offset, long value);

  native void putReferenceRelease(Object base, long offset, @Nullable Object value);

  native boolean compareAndSetByte(Object base, long offset, byte expected, byte value);

  native boolean compareAndSetShort(Object base, long offset, short expected, short value);

  native boolean compareAndSetInt(Object base, long offset, int expected, int value);

  native boolean compareAndSetLong(Object base, long offset, long expected, long value);

  native boolean compareAndSetReference(
      Object base, long offset, @Nullable Object expected, @Nullable Object value);

  native int arrayBaseOffset(Class<?> type);

  /** Becomes {@code arrayBaseOffset}, which returns a {@code long} from JDK 25 on. */
  native long wideArrayBaseOffset(Class<?> type);

  native int arrayIndexScale(Class<?> type);

  native long objectFieldOffset(Class<?> owner, String name);

  native Object allocateInstance(Class<?> type);

  native boolean shouldBeInitialized(Class<?> type);

  native void ensureClassInitialized(Class<?> type);

  native Class<?> defineClass(
      @Nullable String name,
      byte[] bytes,
      int offset,
      int length,
      @Nullable ClassLoader loader,
      @Nullable ProtectionDomain domain);
}
