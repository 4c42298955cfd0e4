package dev.tacit.agent.models;

import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.SimpleTimeZone;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * {@link Models} of methods that must run as plain code, on a range of an array that may be shared.
 * Each is given a private copy of that range.
 */
public final class RangeModels {
  private static final MethodHandle CRC =
      Jvm.function(
          CRC32.class, "updateBytes0", int.class, int.class, byte[].class, int.class, int.class);
  private static final MethodHandle ADLER =
      Jvm.function(
          Adler32.class, "updateBytes", int.class, int.class, byte[].class, int.class, int.class);
  private static final MethodHandle OFFSETS =
      Jvm.method(SimpleTimeZone.class, "getOffsets", int.class, long.class, int[].class);

  private RangeModels() {}

  static int updateBytes0(int crc, Object bytes, int start, int length, Object tx)
      throws Throwable {
    return (int) CRC.invokeExact(crc, copy(bytes, start, length, tx), 0, length);
  }

  static int updateBytes(int adler, Object bytes, int start, int length, Object tx)
      throws Throwable {
    return (int) ADLER.invokeExact(adler, copy(bytes, start, length, tx), 0, length);
  }

  /** It fills a cache of several words in a zone that all calendars share. */
  static int getOffsets(Object zone, long time, @Nullable Object offsets, Object tx)
      throws Throwable {
    Object found = ArrayModels.newInstance(int.class, 2, tx);
    int total = (int) OFFSETS.invokeExact(zone, time, found);
    if (offsets != null) {
      Models.arraycopy(found, 0, offsets, 0, 2, tx);
    }
    return total;
  }

  /**
   * Gets or sets a number in a byte array, through a handle that views it so. The operands are the
   * handle, the array, an index and any value; {@code plain} takes them too.
   */
  public static @Nullable Object throughView(
      MethodHandle plain, @Nullable Object[] operands, Txn tx) throws Throwable {
    Class<?> type = ((VarHandle) Objects.requireNonNull(operands[0])).varType();
    int size = 1 << Fields.kindOf(type.descriptorString());
    int index = (Integer) Objects.requireNonNull(operands[2]);
    if (!(operands[1] instanceof byte[] bytes) || index < 0 || index > bytes.length - size) {
      return (Object) plain.invokeExact(operands); // which throws
    }
    boolean sets = operands.length > 3;
    operands[1] =
        sets ? ArrayModels.newInstance(byte.class, size, tx) : copy(bytes, index, size, tx);
    operands[2] = 0;
    Object result = (Object) plain.invokeExact(operands);
    if (sets) {
      Models.arraycopy(operands[1], 0, bytes, index, size, tx);
    }
    return result;
  }

  private static Object copy(Object bytes, int start, int length, Object tx) {
    Object copy = ArrayModels.newInstance(byte.class, length, tx);
    Models.arraycopy(bytes, start, copy, 0, length, tx);
    return copy;
  }
}
