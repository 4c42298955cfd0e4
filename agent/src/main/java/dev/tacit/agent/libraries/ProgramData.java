package dev.tacit.agent.libraries;

import dev.tacit.agent.classes.Layout;
import dev.tacit.agent.classes.ReferenceSearch;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.SavedRange;
import dev.tacit.stm.internal.txn.Txn;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the collections and arrays that the program has passed to libraries, as arguments or inside
 * them. Their classes do not say whose they are. The search follows references as they are and as
 * they were, and stops at a library's objects.
 */
final class ProgramData extends ReferenceSearch {
  private final Txn tx;
  private final IdentityHashMap<Object, List<Object>> formerReferences = new IdentityHashMap<>();

  ProgramData(Txn tx, Collection<Object> arguments) {
    super(Integer.MAX_VALUE);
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

  @Override
  protected void follow(Object object) {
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
