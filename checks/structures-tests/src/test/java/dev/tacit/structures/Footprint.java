package dev.tacit.structures;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the objects that a structure keeps alive. Of the JDK's it opens only collections. */
final class Footprint {
  private Footprint() {}

  static int of(Object root) {
    return reachable(root).size();
  }

  /** Counts the objects that the second keeps alive and the first does not. */
  static int beyond(Object known, Object root) {
    Set<Object> shared = reachable(known);
    return (int) reachable(root).stream().filter(object -> !shared.contains(object)).count();
  }

  static Set<Object> reachable(Object root) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(List.of(root));
    seen.add(root);
    while (!open.isEmpty()) {
      for (Object part : partsOf(open.pop())) {
        if (part != null && seen.add(part)) {
          open.push(part);
        }
      }
    }
    return seen;
  }

  private static Collection<?> partsOf(Object object) {
    if (object instanceof Object[] array) {
      return Arrays.asList(array);
    }
    if (!isOpen(object.getClass())) {
      return object instanceof Map<?, ?> map ? List.of(map.keySet(), map.values()) : listed(object);
    }
    List<Object> parts = new ArrayList<>();
    for (Class<?> type = object.getClass(); isOpen(type); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
          parts.add(read(field, object));
        }
      }
    }
    return parts;
  }

  private static Collection<?> listed(Object object) {
    return object instanceof Collection<?> collection ? collection : List.of();
  }

  private static boolean isOpen(Class<?> type) {
    return type.getPackageName().equals(Footprint.class.getPackageName());
  }

  private static Object read(Field field, Object object) {
    try {
      field.setAccessible(true);
      return field.get(object);
    } catch (IllegalAccessException refused) {
      throw new AssertionError(refused);
    }
  }
}
