package harness;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The body of a transaction that clears the fields, arrays and common collections of a case. */
final class Wipe implements Runnable {
  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Runnable> steps = new ArrayList<>();

  Wipe(Object instance) {
    plan(instance);
  }

  @Override
  public void run() {
    steps.forEach(Runnable::run);
  }

  private void plan(Object object) {
    if (object == null || object instanceof Enum || !found.add(object)) {
      return;
    }
    Class<?> type = object.getClass();
    if (type.isArray()) {
      int length = Array.getLength(object);
      Object blank = Array.newInstance(type.getComponentType(), length);
      steps.add(() -> System.arraycopy(blank, 0, object, 0, length));
      if (object instanceof Object[] elements) {
        for (Object element : elements) {
          plan(element);
        }
      }
    } else if (object instanceof ArrayList<?> list) {
      steps.add(list::clear);
    } else if (object instanceof HashMap<?, ?> map) {
      steps.add(map::clear);
    } else if (type.getName().startsWith("cases.")) {
      Snapshots.fieldsOf(type).forEach(field -> plan(field, object));
    }
  }

  private void plan(Field field, Object owner) {
    if (Modifier.isStatic(field.getModifiers())) {
      return;
    }
    plan(Differential.valueOf(field, owner));
    if (!Modifier.isFinal(field.getModifiers())) {
      Object blank = Array.get(Array.newInstance(field.getType(), 1), 0);
      steps.add(() -> set(field, owner, blank));
    }
  }

  private static void set(Field field, Object owner, Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }
}
