package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import java.util.Collection;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** An {@link AtomicCollection} with a set's equality, whose subclass finds elements by hash. */
abstract class AtomicSet<E> extends AtomicCollection<E> implements Set<E> {
  private static final int LARGE = 1024;

  @Override
  int characteristics() {
    return Spliterator.DISTINCT;
  }

  /**
   * Removes each in turn, and so conflicts with no update of another element. Only given a large
   * set does it read its own size, and walk the smaller of the two.
   */
  @Atomic
  @Override
  public boolean removeAll(Collection<?> elements) {
    if (elements instanceof Set<?> set && set.size() > LARGE && set.size() > size()) {
      return super.removeAll(set);
    }
    boolean changed = false;
    for (Object element : elements) {
      changed |= remove(element);
    }
    return changed;
  }

  @Atomic
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Set<?> set && set.size() == size() && containsAll(set));
  }

  @Atomic
  @Override
  public int hashCode() {
    int sum = 0;
    for (E element : this) {
      sum += element.hashCode();
    }
    return sum;
  }
}
