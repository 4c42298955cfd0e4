package dev.tacit.agent.models;

import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * {@link Models} of {@code java.lang.reflect.Array}. An element passes through a private array of
 * length one, so the JDK's own method does the conversions and the checks.
 */
final class ArrayModels {
  private ArrayModels() {}

  static Object newInstance(Object type, int length, Object tx) {
    Object array = Array.newInstance((Class<?>) type, length);
    Barriers.allocated((Txn) tx, array);
    return array;
  }

  static Object newInstance(Object type, Object dimensions, Object tx) throws Throwable {
    int[] lengths = (int[]) Models.clone(dimensions, tx);
    Object array = Array.newInstance((Class<?>) type, lengths);
    report(array, lengths.length, (Txn) tx);
    return array;
  }

  private static void report(Object array, int dimensions, Txn tx) {
    Barriers.allocated(tx, array);
    if (dimensions > 1) {
      for (Object row : (Object[]) array) {
        report(row, dimensions - 1, tx);
      }
    }
  }

  static @Nullable Object get(Object array, int index, Object tx) {
    return Array.get(read(array, index, tx), 0);
  }

  static int getBoolean(Object array, int index, Object tx) {
    return Array.getBoolean(read(array, index, tx), 0) ? 1 : 0;
  }

  static int getByte(Object array, int index, Object tx) {
    return Array.getByte(read(array, index, tx), 0);
  }

  static int getChar(Object array, int index, Object tx) {
    return Array.getChar(read(array, index, tx), 0);
  }

  static int getShort(Object array, int index, Object tx) {
    return Array.getShort(read(array, index, tx), 0);
  }

  static int getInt(Object array, int index, Object tx) {
    return Array.getInt(read(array, index, tx), 0);
  }

  static long getLong(Object array, int index, Object tx) {
    return Array.getLong(read(array, index, tx), 0);
  }

  static float getFloat(Object array, int index, Object tx) {
    return Array.getFloat(read(array, index, tx), 0);
  }

  static double getDouble(Object array, int index, Object tx) {
    return Array.getDouble(read(array, index, tx), 0);
  }

  static void set(Object array, int index, @Nullable Object value, Object tx) {
    Object cell = cell(array, index, tx);
    Array.set(cell, 0, value);
    Models.arraycopy(cell, 0, array, index, 1, tx);
  }

  static void setBoolean(Object array, int index, int value, Object tx) {
    set(primitive(array), index, value != 0, tx);
  }

  static void setByte(Object array, int index, int value, Object tx) {
    set(primitive(array), index, (byte) value, tx);
  }

  static void setChar(Object array, int index, int value, Object tx) {
    set(primitive(array), index, (char) value, tx);
  }

  static void setShort(Object array, int index, int value, Object tx) {
    set(primitive(array), index, (short) value, tx);
  }

  static void setInt(Object array, int index, int value, Object tx) {
    set(primitive(array), index, value, tx);
  }

  static void setLong(Object array, int index, long value, Object tx) {
    set(primitive(array), index, value, tx);
  }

  static void setFloat(Object array, int index, float value, Object tx) {
    set(primitive(array), index, value, tx);
  }

  static void setDouble(Object array, int index, double value, Object tx) {
    set(primitive(array), index, value, tx);
  }

  private static Object primitive(Object array) {
    if (array instanceof Object[]) {
      throw new IllegalArgumentException("argument type mismatch");
    }
    return array;
  }

  private static Object read(Object array, int index, Object tx) {
    Object cell = cell(array, index, tx);
    Models.arraycopy(array, index, cell, 0, 1, tx);
    return cell;
  }

  private static Object cell(Object array, int index, Object tx) {
    int length = Array.getLength(array);
    if (index < 0 || index >= length) {
      throw new ArrayIndexOutOfBoundsException();
    }
    return newInstance(array.getClass().getComponentType(), 1, tx);
  }
}
