package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the front of a queue, which iterators share so that each copies only what lies behind
 * it. Every method must be called in a transaction.
 *
 * <p>The queue's own links will not do: it cuts them as it goes, lest a dead one keep all later
 * ones alive. These cells are never cut, so any stretch of them stays a snapshot.
 */
final class Mirror<T> {
  private static final class Cell<T> {
    final T item;
    @Nullable Cell<T> next;

    Cell(T item) {
      this.item = item;
    }

    /** A transaction, since with {@code nonblocking=true} the heap may lag behind the commits. */
    @Atomic
    @Nullable Cell<T> next() {
      return next;
    }
  }

  private @Nullable Cell<T> first;
  private @Nullable Cell<T> last;

  /** How many cells the chain has had, all of which an unfinished iterator may keep alive. */
  private long length;

  long length() {
    return length;
  }

  @Nullable T last() {
    return last == null ? null : last.item;
  }

  void add(T item) {
    Cell<T> cell = new Cell<>(item);
    if (last == null) {
      first = cell;
    } else {
      last.next = cell;
    }
    last = cell;
    length++;
  }

  /** Does nothing if it is empty. */
  void removeFirst() {
    Cell<T> gone = first;
    if (gone == null) {
      return;
    }
    if (gone.next == null) {
      clear();
    } else {
      first = gone.next;
    }
  }

  void clear() {
    if (first != null) {
      first = null;
      last = null;
      length = 0;
    }
  }

  /** Returns the items that it has now and then the rest. It may outlive the transaction. */
  Iterator<T> followedBy(List<T> rest) {
    return new Walk<>(first, last, rest.iterator());
  }

  private static final class Walk<T> implements Iterator<T> {
    private final @Nullable Cell<T> end;
    private final Iterator<T> rest;
    private @Nullable Cell<T> at;

    Walk(@Nullable Cell<T> start, @Nullable Cell<T> end, Iterator<T> rest) {
      this.at = start;
      this.end = end;
      this.rest = rest;
    }

    @Override
    public boolean hasNext() {
      return at != null || rest.hasNext();
    }

    @Override
    public T next() {
      Cell<T> cell = at;
      if (cell == null) {
        return rest.next();
      }
      at = cell == end ? null : cell.next();
      return cell.item;
    }
  }
}
