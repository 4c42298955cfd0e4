package dev.tacit.agent.classes;

import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.snapshots.Initializer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The two ends of a class initializer. The second finds the objects that its class's static fields
 * lead to, if an {@link Initializer} needs that.
 */
public final class Initializers {
  /** A search that finds this many objects gives up, and takes every object for the class's. */
  private static final int MOST_FOUND = 1_000_000;

  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Queue<Object> unsearched = new ArrayDeque<>();

  private Initializers(Class<?> initialized) {
    found.add(initialized);
    Layout.staticsOf(initialized).forEach(link -> reach(link.in(initialized)));
  }

  public static void enter() {
    Initializer.enter();
    try {
      Outside.enterInitializer();
    } catch (Throwable thrown) {
      Initializer.leave();
      throw thrown;
    }
  }

  public static void leave() {
    Initializer left = Initializer.leave();
    if (left.hasKeptAny()) {
      try {
        Outside.reserveStack();
        Class<?> initialized = innermost();
        left.doubt(initialized.getName(), new Initializers(initialized)::leadsTo);
      } catch (Exception | LinkageError | VirtualMachineError unknown) {
        left.doubt("a class", null); // An error from here would break the class for good.
      }
    }
    Outside.leaveInitializer();
  }

  private static Class<?> innermost() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames -> frames.filter(frame -> frame.getMethodName().equals("<clinit>")).findFirst())
        .orElseThrow()
        .getDeclaringClass();
  }

  private boolean leadsTo(Object object) {
    while (!found.contains(object) && !unsearched.isEmpty() && found.size() < MOST_FOUND) {
      search(unsearched.remove());
    }
    return found.contains(object) || found.size() >= MOST_FOUND;
  }

  private void search(Object object) {
    if (object instanceof Object[] elements) {
      for (int i = 0; i < elements.length && found.size() < MOST_FOUND; i++) {
        reach(elements[i]);
      }
    }
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      Layout layout = Layout.of(type);
      if (!layout.isKnown()) {
        throw new LinkageError("The fields of " + type + " are unknown");
      }
      layout.references().forEach(link -> reach(link.in(object)));
    }
  }

  private void reach(@Nullable Object object) {
    boolean leadsEverywhere =
        object instanceof Class || object instanceof ClassLoader || object instanceof Thread;
    if (object != null && !leadsEverywhere && !(object instanceof String) && found.add(object)) {
      unsearched.add(object);
    }
  }
}
