package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes each bulk operation one transaction, and each traversal a walk over a snapshot. */
abstract class AtomicCollection<E> extends AbstractCollection<E> {
  /** An element of a snapshot, which knows where it came from. */
  interface Item<E> {
    E element();

    /** Removes it from the collection in one transaction, if it is still there. */
    void remove();
  }

  /** Returns the items as one transaction sees them. */
  abstract Iterator<? extends Item<E>> snapshot();

  /** Returns what {@link Spliterator} may assume beyond what holds for all. */
  int characteristics() {
    return 0;
  }

  /** Returns an iterator over a snapshot. Its {@code remove} changes this collection. */
  @Override
  public Iterator<E> iterator() {
    Iterator<? extends Item<E>> items = snapshot();
    return new Iterator<>() {
      private @Nullable Item<E> last;

      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public E next() {
        last = items.next();
        return last.element();
      }

      @Override
      public void remove() {
        if (last == null) {
          throw new IllegalStateException("Call next() before each remove()");
        }
        last.remove();
        last = null;
      }
    };
  }

  @Atomic
  @Override
  public Spliterator<E> spliterator() {
    return new SnapshotSpliterator<>(iterator(), size(), characteristics());
  }

  @Atomic
  @Override
  public Object[] toArray() {
    return super.toArray();
  }

  /** The array is the caller's, so the caller fills it, in its own transaction or none. */
  @Override
  public <T> T[] toArray(T[] array) {
    return List.of(toArray()).toArray(array);
  }

  @Atomic
  @Override
  public boolean contains(@Nullable Object element) {
    return super.contains(element);
  }

  @Atomic
  @Override
  public boolean containsAll(Collection<?> elements) {
    return super.containsAll(elements);
  }

  @Atomic
  @Override
  public boolean addAll(Collection<? extends E> elements) {
    return super.addAll(elements);
  }

  @Atomic
  @Override
  public boolean remove(@Nullable Object element) {
    return super.remove(element);
  }

  @Atomic
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    return super.removeIf(filter);
  }

  @Override
  public boolean removeAll(Collection<?> elements) {
    Objects.requireNonNull(elements, "elements");
    return removeIf(elements::contains);
  }

  @Override
  public boolean retainAll(Collection<?> elements) {
    Objects.requireNonNull(elements, "elements");
    return removeIf(element -> !elements.contains(element));
  }

  @Atomic
  @Override
  public String toString() {
    return super.toString();
  }
}
