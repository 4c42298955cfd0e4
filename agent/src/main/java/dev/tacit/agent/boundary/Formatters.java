package dev.tacit.agent.boundary;

import dev.tacit.agent.jvm.Jvm;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@code DateTimeFormatter} is the one immutable class that can hold a user's object, such as a
 * {@code TemporalField}, and call it. Such a formatter must go to its twin like any other object.
 */
final class Formatters {
  /** Where a formatter and its parts keep their own parts. Caches are in no such field. */
  private static final ClassValue<long[]> PARTS =
      new ClassValue<>() {
        @Override
        protected long[] computeValue(Class<?> type) {
          if (!type.getPackageName().equals(DateTimeFormatter.class.getPackageName())) {
            return new long[0];
          }
          long[] offsets = get(type.getSuperclass());
          for (Field field : type.getDeclaredFields()) {
            int modifiers = field.getModifiers() & (Modifier.FINAL | Modifier.STATIC);
            if (modifiers == Modifier.FINAL && !field.getType().isPrimitive()) {
              offsets = Arrays.copyOf(offsets, offsets.length + 1);
              offsets[offsets.length - 1] = Jvm.MACHINE.fieldOffset(type, field.getName());
            }
          }
          return offsets;
        }
      };

  private Formatters() {}

  /** Tells whether a formatter, or a part of one, is made of the JDK's own objects alone. */
  static boolean isAllJdk(@Nullable Object part) {
    if (part == null) {
      return true;
    }
    if (part instanceof Object[] parts) {
      for (Object each : parts) {
        if (!isAllJdk(each)) {
          return false;
        }
      }
      return true;
    }
    if (part.getClass().getModule() != Object.class.getModule()) {
      return false;
    }
    for (long offset : PARTS.get(part.getClass())) {
      if (!isAllJdk(Jvm.MACHINE.loadRef(part, offset))) {
        return false;
      }
    }
    return true;
  }
}
