package dev.tacit.structures;

import static java.util.Objects.requireNonNull;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded first-in, first-out queue on which a producer and a consumer conflict only when it is
 * empty or all but full. The {@linkplain dev.tacit.structures package's rules} apply.
 *
 * <p>Its blocking methods wait with {@link Stm#retry()}, so they compose with {@link Stm#orElse}.
 * Called alone, they wake one at a time, in order of arrival. In an enclosing transaction the whole
 * of that waits: a time-out counts all its waits, and an interrupt reaches its caller as a {@link
 * dev.tacit.stm.RetryInterruptedException}.
 *
 * @param <E> the elements
 */
public final class TxQueue<E> extends AtomicCollection<E> implements BlockingQueue<E> {
  /*
   * A linked list that ends in an empty link. A producer fills that one and appends another, and a
   * consumer finds the queue empty by its own link being so. Thus neither reads the other's end.
   * Places keeps the bound in the same spirit, and each Line wakes one waiter at a time.
   */

  /** How many elements an iterator copies without leaving them in the mirror for the next. */
  private static final int MAX_COPIED = 64;

  private static final class Link<E> {
    /** Null before the link is filled, and after it has left the queue. */
    @Nullable E element;

    @Nullable Link<E> previous;
    @Nullable Link<E> next;

    Link(@Nullable Link<E> previous) {
      this.previous = previous;
    }
  }

  /** An object each, since DSTM finds conflicts on whole objects. */
  private static final class End<E> {
    Link<E> link;

    End(Link<E> link) {
      this.link = link;
    }
  }

  /** One stay in the queue, which tells an iterator's element from an equal one. */
  private record Queued<E>(TxQueue<E> queue, Link<E> link, E element) implements Item<E> {
    @Override
    public void remove() {
      queue.removeIfQueued(link);
    }
  }

  private final End<E> head = new End<>(new Link<>(null));
  private final Mirror<Queued<E>> mirror = new Mirror<>();
  private final Line putters = new Line();
  private final Places places;
  private final Line takers;
  private final End<E> tail;

  /** Creates an empty queue for at most that many elements. Its memory follows its size. */
  public TxQueue(int capacity) {
    Stm.requireAgent();
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be 1 or more, not " + capacity);
    }
    places = new Places(capacity);
    takers = new Line(); // What producers use is made last, to lie on other cache lines.
    tail = new End<>(head.link);
  }

  @Override
  public boolean add(E element) {
    if (!offer(element)) {
      throw new IllegalStateException(
          "The queue is full, at " + places.capacity + "; use put to wait, or offer to be told");
    }
    return true;
  }

  @Atomic
  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    if (!places.claim()) {
      return false;
    }
    Link<E> filled = tail.link;
    filled.element = element;
    tail.link = filled.next = new Link<>(filled);
    takers.callNext();
    return true;
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return putters.await(() -> offer(element) ? element : null, unit.toNanos(timeout)) != null;
  }

  @Override
  public void put(E element) throws InterruptedException {
    offer(element, Waits.FOREVER, TimeUnit.NANOSECONDS);
  }

  @Override
  public E remove() {
    return present(poll());
  }

  @Atomic
  @Override
  public @Nullable E poll() {
    return dequeue();
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return takers.await(this::poll, unit.toNanos(timeout));
  }

  @Override
  public E take() throws InterruptedException {
    return present(takers.await(this::poll, Waits.FOREVER));
  }

  @Override
  public E element() {
    return present(peek());
  }

  @Atomic
  @Override
  public @Nullable E peek() {
    return head.link.element;
  }

  @Override
  public boolean isEmpty() {
    return peek() == null;
  }

  /** Returns the number of elements. This conflicts with producers and consumers alike. */
  @Atomic
  @Override
  public int size() {
    return places.used();
  }

  @Override
  public int remainingCapacity() {
    return places.capacity - size();
  }

  @Override
  public int drainTo(Collection<? super E> sink) {
    return drainTo(sink, Integer.MAX_VALUE);
  }

  @Atomic
  @Override
  public int drainTo(Collection<? super E> sink, int limit) {
    rejectSelf(sink);
    int moved = 0;
    for (E element; moved < limit && (element = dequeue()) != null; moved++) {
      sink.add(element);
    }
    return moved;
  }

  /** Adds all the elements, or none if they do not fit. */
  @Override
  public boolean addAll(Collection<? extends E> elements) {
    rejectSelf(elements);
    return super.addAll(elements);
  }

  @Atomic
  @Override
  public boolean contains(@Nullable Object element) {
    return find(element) != null;
  }

  @Atomic
  @Override
  public boolean remove(@Nullable Object element) {
    Link<E> link = find(element);
    return link != null && removeIfQueued(link);
  }

  @Atomic
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    long changes = places.changes();
    List<Queued<E>> leaving = copyFrom(head.link);
    leaving.removeIf(queued -> !filter.test(queued.element));
    if (!leaving.isEmpty() && places.changes() != changes) {
      throw new ConcurrentModificationException("A filter must not change the queue that it tests");
    }
    for (Queued<E> queued : leaving) {
      unlink(queued.link);
    }
    return !leaving.isEmpty();
  }

  @Atomic
  @Override
  public void clear() {
    while (head.link.element != null) {
      unlink(head.link);
    }
  }

  @Atomic
  @Override
  Iterator<? extends Item<E>> snapshot() {
    List<Queued<E>> rest = copyFrom(firstUnmirrored());
    if (rest.size() > MAX_COPIED) {
      Stm.afterCommit(this::extendMirror); // So the caller's transaction stays a reader.
    }
    return mirror.followedBy(rest);
  }

  @Override
  int characteristics() {
    return Spliterator.ORDERED;
  }

  @Atomic
  private void extendMirror() {
    if (mirror.length() > 2L * places.used()) {
      mirror.clear(); // Or an iterator that is kept would hold on to an ever longer chain.
    }
    for (Queued<E> queued : copyFrom(firstUnmirrored())) {
      mirror.add(queued);
    }
  }

  private Link<E> firstUnmirrored() {
    Queued<E> last = mirror.last();
    return last == null ? head.link : requireNonNull(last.link.next);
  }

  private List<Queued<E>> copyFrom(Link<E> first) {
    List<Queued<E>> all = new ArrayList<>();
    for (Link<E> link = first; link.element != null; link = requireNonNull(link.next)) {
      all.add(new Queued<>(this, link, link.element));
    }
    return all;
  }

  private @Nullable Link<E> find(@Nullable Object wanted) {
    for (Link<E> link = head.link; wanted != null && link != null; link = link.next) {
      E element = link.element;
      if (element != null && wanted.equals(element)) {
        return link;
      }
    }
    return null;
  }

  private @Nullable E dequeue() {
    Link<E> first = head.link;
    E element = first.element;
    if (element != null) {
      unlink(first);
    }
    return element;
  }

  @Atomic
  private boolean removeIfQueued(Link<E> link) {
    boolean queued = link.element != null;
    if (queued) {
      unlink(link);
    }
    return queued;
  }

  /** At the head it leaves the next link alone, since a producer may be filling that. */
  private void unlink(Link<E> link) {
    Link<E> next = requireNonNull(link.next);
    if (link == head.link) {
      head.link = next;
      mirror.removeFirst();
    } else {
      requireNonNull(link.previous).next = next;
      next.previous = link.previous;
      mirror.clear();
    }
    link.element = null;
    link.previous = null;
    link.next = null;
    places.release();
    putters.callNext();
  }

  @SuppressWarnings("ReferenceEquality") // Another, equal collection is welcome.
  private void rejectSelf(Collection<?> other) {
    if (requireNonNull(other, "collection") == this) {
      throw new IllegalArgumentException("A queue cannot be added or drained to itself");
    }
  }

  private static <E> E present(@Nullable E element) {
    if (element == null) {
      throw new NoSuchElementException("The queue is empty; use take to wait, or poll to be told");
    }
    return element;
  }
}
