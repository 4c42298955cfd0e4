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
import java.util.Objects;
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
   * A linked list of slots that ends in an empty one. A producer fills that and appends another,
   * and a consumer finds the queue empty by its own slot being so. Thus neither reads the other's
   * end. An item leaves the middle by giving its slot to the next, so no link need point back.
   * Places keeps the bound in the same spirit, and each Line wakes one waiter at a time.
   */

  /** How many elements an iterator copies without leaving them in the mirror for the next. */
  private static final int MAX_COPIED = 64;

  private static final class Slot<E> {
    /** Null also once the slot is out of the list, lest a dead one keep all later ones alive. */
    TxQueue<E>.@Nullable Queued item;
  }

  /** An object each, since DSTM finds conflicts on whole objects. */
  private static final class End<E> {
    Slot<E> slot;

    End(Slot<E> slot) {
      this.slot = slot;
    }
  }

  /** One stay in the queue, which tells an iterator's element from an equal one. */
  private final class Queued implements Item<E> {
    final E element;
    final Slot<E> next = new Slot<>();
    Slot<E> slot;

    Queued(E element, Slot<E> slot) {
      this.element = element;
      this.slot = slot;
    }

    @Override
    public E element() {
      return element;
    }

    @Atomic
    @Override
    public void remove() {
      if (slot.item == this) {
        unlink(this);
      }
    }
  }

  private final End<E> head = new End<>(new Slot<>());
  private final Mirror<Queued> mirror = new Mirror<>();
  private final Line putters;
  private final Places places;
  private final Line takers;
  private final End<E> tail;

  /** Creates an empty queue for at most that many elements. Its memory follows its size. */
  public TxQueue(int capacity) {
    Stm.requireAgent();
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be 1 or more, not " + capacity);
    }
    putters = new Line(() -> remainingCapacity() > 0);
    places = new Places(capacity);
    // What producers use is made last, to lie on other cache lines.
    takers = new Line(() -> !isEmpty());
    tail = new End<>(head.slot);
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
    Slot<E> slot = tail.slot;
    Queued item = new Queued(element, slot);
    slot.item = item;
    tail.slot = item.next;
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
    Queued first = head.slot.item;
    return first == null ? null : first.element;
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
    Queued found = find(element);
    if (found != null) {
      found.remove();
    }
    return found != null;
  }

  @Atomic
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    long changes = places.changes();
    List<Queued> leaving = copyFrom(head.slot);
    leaving.removeIf(queued -> !filter.test(queued.element));
    if (!leaving.isEmpty() && places.changes() != changes) {
      throw new ConcurrentModificationException("A filter must not change the queue that it tests");
    }
    for (Queued queued : leaving) {
      unlink(queued);
    }
    return !leaving.isEmpty();
  }

  @Atomic
  @Override
  public void clear() {
    for (Queued first = head.slot.item; first != null; first = head.slot.item) {
      unlink(first);
    }
  }

  @Atomic
  @Override
  Iterator<? extends Item<E>> snapshot() {
    List<Queued> rest = copyFrom(firstUnmirrored());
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
    for (Queued queued : copyFrom(firstUnmirrored())) {
      mirror.add(queued);
    }
  }

  private Slot<E> firstUnmirrored() {
    Queued last = mirror.last();
    return last == null ? head.slot : last.next;
  }

  private List<Queued> copyFrom(Slot<E> first) {
    List<Queued> all = new ArrayList<>();
    for (Queued item = first.item; item != null; item = item.next.item) {
      all.add(item);
    }
    return all;
  }

  private @Nullable Queued find(@Nullable Object wanted) {
    Queued item = wanted == null ? null : head.slot.item;
    while (item != null && !Objects.equals(wanted, item.element)) {
      item = item.next.item;
    }
    return item;
  }

  private @Nullable E dequeue() {
    Slot<E> slot = head.slot;
    Queued first = slot.item;
    if (first == null) {
      return null;
    }
    unlinkFirst(slot, first);
    return first.element;
  }

  private void unlink(Queued item) {
    Slot<E> slot = item.slot;
    if (slot == head.slot) {
      unlinkFirst(slot, item);
      return;
    }
    Queued successor = item.next.item;
    item.next.item = null;
    slot.item = successor;
    if (successor == null) {
      tail.slot = slot;
    } else {
      successor.slot = slot;
    }
    mirror.clear();
    freePlace();
  }

  /** It leaves the next slot alone, since a producer may be filling that. */
  private void unlinkFirst(Slot<E> slot, Queued first) {
    slot.item = null;
    head.slot = first.next;
    mirror.removeFirst();
    freePlace();
  }

  private void freePlace() {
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
