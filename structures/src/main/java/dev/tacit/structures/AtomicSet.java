package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import java.util.Collection;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** An {@link AtomicCollection} with a set's equality, whose subclass finds elements by hash. */
abstract class AtomicSet<E> extends AtomicCollection<E> implements Set<E> {
  @Override
  int characteristics() {
    return Spliterator.DISTINCT;
  }

  /** Removes each in turn, and so conflicts with no update of another element. */
  @Atomic
  @Override
  public boolean removeAll(Collection<?> elements) {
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
