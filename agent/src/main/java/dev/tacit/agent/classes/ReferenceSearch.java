package dev.tacit.agent.classes;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the objects that some roots lead to, breadth first and no further than it must. A subclass
 * reaches the roots, and says which references to follow besides an array's elements.
 */
public abstract class ReferenceSearch {
  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Queue<Object> unsearched = new ArrayDeque<>();
  private final int mostFound;

  /** Makes a search that gives up when it has found so many, and then takes all for found. */
  protected ReferenceSearch(int mostFound) {
    this.mostFound = mostFound;
  }

  public final boolean leadsTo(Object object) {
    while (!found.contains(object) && !unsearched.isEmpty() && !hasGivenUp()) {
      Object next = unsearched.remove();
      if (next instanceof Object[] elements) {
        for (int i = 0; i < elements.length && !hasGivenUp(); i++) {
          reach(elements[i]);
        }
      }
      follow(next);
    }
    return found.contains(object) || hasGivenUp();
  }

  private boolean hasGivenUp() {
    return found.size() >= mostFound;
  }

  /** Calls {@link #reach} for what the object refers to. */
  protected abstract void follow(Object object);

  protected void reach(@Nullable Object object) {
    if (object != null && found.add(object)) {
      unsearched.add(object);
    }
  }
}
