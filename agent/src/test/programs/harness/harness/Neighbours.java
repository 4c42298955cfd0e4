package harness;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;

/** Plays plain code that owns the elements of a case's arrays which the case does not write. */
final class Neighbours {
  private final Object before;
  private final Object after;

  /** Takes an instance on which the case has not run, and one on which it has. */
  Neighbours(Object before, Object after) {
    this.before = before;
    this.after = after;
  }

  /** Clears those elements in another instance, in which none may be clear already. */
  Object clearIn(Object instance) {
    try {
      for (Field field : instance.getClass().getDeclaredFields()) {
        field.setAccessible(true);
        if (field.getType().isArray() && Modifier.isFinal(field.getModifiers())) {
          clear(field.get(instance), field.get(before), field.get(after));
        }
      }
      return instance;
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  private static void clear(Object array, Object before, Object after) {
    Object blank = Array.newInstance(array.getClass().getComponentType(), 1);
    for (int i = 0; i < Array.getLength(array); i++) {
      if (blank.getClass().getComponentType().isArray()) {
        clear(Array.get(array, i), Array.get(before, i), Array.get(after, i));
      } else if (Objects.equals(Array.get(before, i), Array.get(after, i))) {
        System.arraycopy(blank, 0, array, i, 1);
      }
    }
  }
}
