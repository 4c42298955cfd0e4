package dev.tacit.agent.classes;

import org.jspecify.annotations.Nullable;

/** A class's static fields, and the objects that they lead to. */
final class StaticData extends ReferenceSearch {
  private static final int MOST_FOUND = 1_000_000;

  private final Class<?> owner;

  StaticData(Class<?> owner) {
    super(MOST_FOUND);
    this.owner = owner;
    Layout.staticsOf(owner).forEach(link -> reach(link.in(owner)));
  }

  /**
   * Tells whether the object is, or may be, part of it. The base of a static field is its class.
   */
  boolean mayInclude(Object base) {
    return base == owner || leadsTo(base);
  }

  @Override
  protected void follow(Object object) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      Layout layout = Layout.of(type);
      if (!layout.isKnown()) {
        throw new LinkageError("The fields of " + type + " are unknown");
      }
      layout.references().forEach(link -> reach(link.in(object)));
    }
  }

  @Override
  protected void reach(@Nullable Object object) {
    boolean leadsEverywhere =
        object instanceof Class || object instanceof ClassLoader || object instanceof Thread;
    if (!leadsEverywhere && !(object instanceof String)) {
      super.reach(object);
    }
  }
}
