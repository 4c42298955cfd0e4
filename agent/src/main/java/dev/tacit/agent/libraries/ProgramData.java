package dev.tacit.agent.libraries;

import dev.tacit.agent.classes.Layout;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.SavedRange;
import dev.tacit.stm.internal.txn.Txn;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the collections and arrays that the program has passed to libraries, as arguments or inside
 * them. Their classes do not say whose they are. The search follows references as they are and as
 * they were, and stops at a library's objects.
 */
final class ProgramData {
  private final Txn tx;
  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Queue<Object> unsearched = new ArrayDeque<>();
  private final IdentityHashMap<Object, List<Object>> formerReferences = new IdentityHashMap<>();

  ProgramData(Txn tx, Collection<Object> arguments) {
    this.tx = tx;
    tx.undo.forEachEntry(0, tx.undo.size(), this::noteFormer);
    arguments.forEach(this::reach);
  }

  private void noteFormer(Object base, long address, @Nullable Object old) {
    if (old != null) {
      formerReferences
          .computeIfAbsent(base, absent -> new ArrayList<>())
          .add(old instanceof SavedRange range ? range.oldValues() : old);
    }
  }

  /** Searches no further than it must. */
  boolean contains(Object object) {
    while (!found.contains(object) && !unsearched.isEmpty()) {
      search(unsearched.remove());
    }
    return found.contains(object);
  }

  private void search(Object object) {
    if (object instanceof Object[] elements) {
      for (Object element : elements) {
        reach(element);
      }
    }
    boolean isLibrarys = Kept.isOfLibrary(object.getClass());
    // A reader or builder that the transaction has made may carry the object that it is to fill.
    boolean isCarrier = isLibrarys && tx.fresh.birthOf(object) != FreshObjects.SHARED;
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      boolean isOpen = Side.of(type) == Side.OWN || (!isLibrarys && isContainer(type));
      if (isOpen || (isCarrier && Side.of(type) == Side.LIBRARY)) {
        for (Layout.Link link : Layout.of(type).references()) {
          Object value = link.in(object);
          if (isOpen || (value != null && Side.of(value.getClass()) == Side.OWN)) {
            reach(value);
          }
        }
      }
    }
    if (!isLibrarys) {
      formerReferences.getOrDefault(object, List.of()).forEach(this::reach);
    }
  }

  private void reach(@Nullable Object object) {
    if (object != null && found.add(object)) {
      unsearched.add(object);
    }
  }

  /** The rest of the JDK leads to threads and class loaders, and from there to everything. */
  static boolean isContainer(Class<?> type) {
    String name = type.getName();
    return type.getPackageName().equals("java.util")
        || name.startsWith("java.io.")
        || name.equals("java.lang.AbstractStringBuilder")
        || name.startsWith("kotlin.")
        || name.startsWith("scala.");
  }
}
