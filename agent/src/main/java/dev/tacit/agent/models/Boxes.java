package dev.tacit.agent.models;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reflection's conversions. A <i>declared</i> box is the one that Java gives a primitive type. An
 * <i>erased</i> box is an {@code Integer} for every type that is narrower than {@code int}.
 */
public final class Boxes {
  // Each widens to those after it, except that nothing widens to char.
  private static final List<Class<?>> NUMBERS =
      List.of(
          byte.class, short.class, char.class, int.class, long.class, float.class, double.class);
  private static final List<Class<?>> BOXES =
      List.of(
          Byte.class,
          Short.class,
          Character.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class);

  private Boxes() {}

  /** Tells whether reflection takes a reference or a declared box for a value of this type. */
  public static boolean fits(@Nullable Object value, Class<?> type) {
    if (value == null || !type.isPrimitive()) {
      return value == null ? !type.isPrimitive() : type.isInstance(value);
    }
    if (type == boolean.class || type == char.class) {
      return type == char.class ? value instanceof Character : value instanceof Boolean;
    }
    int rank = BOXES.indexOf(value.getClass());
    return rank >= 0 && rank <= NUMBERS.indexOf(type);
  }

  /** Widens a value that {@link #fits} the type, and erases its box. */
  public static @Nullable Object erased(@Nullable Object value, Class<?> type) {
    if (value == null || !type.isPrimitive()) {
      return value;
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    Number number = value instanceof Character letter ? Integer.valueOf(letter) : (Number) value;
    if (type == long.class) {
      return number.longValue();
    } else if (type == float.class) {
      return number.floatValue();
    } else if (type == double.class) {
      return number.doubleValue();
    }
    return number.intValue();
  }

  /** Turns the erased box of a value of this type into its declared one. */
  public static @Nullable Object declared(@Nullable Object value, Class<?> type) {
    if (!(value instanceof Integer number)) {
      return value;
    } else if (type == boolean.class) {
      return (number & 1) != 0;
    } else if (type == byte.class) {
      return number.byteValue();
    } else if (type == short.class) {
      return number.shortValue();
    } else if (type == char.class) {
      return (char) number.intValue();
    }
    return value;
  }
}
