package dev.tacit.structures;

import static java.util.Objects.requireNonNull;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded first-in, first-out queue on which a producer and a consumer conflict only when it is
 * empty or full. The {@linkplain dev.tacit.structures package's rules} apply.
 *
 * <p>Its blocking methods wait with {@link Stm#retry()}, so they compose with {@link Stm#orElse}.
 * In an enclosing transaction the whole of that waits: a time-out counts all its waits, and an
 * interrupt reaches its caller as a {@link dev.tacit.stm.RetryInterruptedException}.
 *
 * @param <E> the elements
 */
public final class TxQueue<E> extends AtomicCollection<E> implements BlockingQueue<E> {
  /*
   * A ring of slots with no shared count. A producer finds the queue full by its own slot being
   * taken, and a consumer finds it empty by its own being free, so neither reads the other's
   * position. Slots and positions are objects, since DSTM finds conflicts on whole objects.
   */

  private static final class Position {
    long passed;
  }

  private static final class Slot<E> {
    @Nullable Item<E> item;
  }

  /** One stay in the queue, which tells an iterator's element from an equal one. */
  private final class Queued implements Item<E> {
    private final E element;

    Queued(E element) {
      this.element = element;
    }

    @Override
    public E element() {
      return element;
    }

    @Override
    public void remove() {
      removeItems(this::equals);
    }
  }

  private final Position head = new Position();
  private final Slot<E>[] ring;
  private final Position tail;

  /** Creates an empty queue, and the room for that many elements. */
  @SuppressWarnings("unchecked") // The array never leaves this class.
  public TxQueue(int capacity) {
    Stm.requireAgent();
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be 1 or more, not " + capacity);
    }
    ring = (Slot<E>[]) new Slot<?>[capacity];
    for (int i = 0; i < capacity; i++) {
      ring[i] = new Slot<>();
    }
    tail = new Position(); // Made last, to lie on another cache line than the head.
  }

  @Override
  public boolean add(E element) {
    if (!offer(element)) {
      throw new IllegalStateException(
          "The queue is full, at " + ring.length + "; use put to wait, or offer to be told");
    }
    return true;
  }

  @Override
  public boolean offer(E element) {
    return enqueue(element, 0);
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    return Waits.interruptibly(() -> enqueue(element, nanos));
  }

  @Override
  public void put(E element) throws InterruptedException {
    Waits.interruptibly(() -> enqueue(element, Waits.FOREVER));
  }

  @Override
  public E remove() {
    return present(poll());
  }

  @Override
  public @Nullable E poll() {
    return dequeue(0);
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    return Waits.<@Nullable E>interruptibly(() -> dequeue(nanos));
  }

  @Override
  public E take() throws InterruptedException {
    return Waits.interruptibly(() -> present(dequeue(Waits.FOREVER)));
  }

  @Override
  public E element() {
    return present(peek());
  }

  @Atomic
  @Override
  public @Nullable E peek() {
    Item<E> first = slot(head.passed).item;
    return first == null ? null : first.element();
  }

  @Override
  public boolean isEmpty() {
    return peek() == null;
  }

  /** Returns the number of elements. This conflicts with producers and consumers alike. */
  @Atomic
  @Override
  public int size() {
    return (int) (tail.passed - head.passed);
  }

  @Override
  public int remainingCapacity() {
    return ring.length - size();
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
    for (; moved < limit && !isEmpty(); moved++) {
      sink.add(remove());
    }
    return moved;
  }

  /** Adds all the elements, or none if they do not fit. */
  @Override
  public boolean addAll(Collection<? extends E> elements) {
    rejectSelf(elements);
    return super.addAll(elements);
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    return removeItems(item -> filter.test(item.element()));
  }

  @Override
  public void clear() {
    removeItems(item -> true);
  }

  @Atomic
  @Override
  List<Item<E>> snapshot() {
    List<Item<E>> items = new ArrayList<>();
    for (long at = head.passed, end = tail.passed; at < end; at++) {
      items.add(requireNonNull(slot(at).item));
    }
    return items;
  }

  @Override
  int characteristics() {
    return Spliterator.ORDERED;
  }

  @Atomic
  private boolean enqueue(E element, long waitNanos) {
    requireNonNull(element, "element");
    Slot<E> slot = slot(tail.passed);
    if (slot.item != null) {
      Waits.retry(waitNanos);
      return false;
    }
    slot.item = new Queued(element);
    tail.passed++;
    return true;
  }

  @Atomic
  private @Nullable E dequeue(long waitNanos) {
    Slot<E> slot = slot(head.passed);
    Item<E> first = slot.item;
    if (first == null) {
      Waits.retry(waitNanos);
      return null;
    }
    slot.item = null;
    head.passed++;
    return first.element();
  }

  /** Closes the gaps by moving the items that stay towards the tail. */
  @Atomic
  private boolean removeItems(Predicate<Item<E>> filter) {
    List<Item<E>> staying = snapshot();
    long moves = head.passed + tail.passed;
    if (!staying.removeIf(filter)) {
      return false;
    }
    if (head.passed + tail.passed != moves) {
      throw new ConcurrentModificationException("A filter must not change the queue that it tests");
    }
    long newHead = tail.passed - staying.size();
    for (long at = head.passed; at < newHead; at++) {
      slot(at).item = null;
    }
    for (int i = 0; i < staying.size(); i++) {
      slot(newHead + i).item = staying.get(i);
    }
    head.passed = newHead;
    return true;
  }

  private Slot<E> slot(long position) {
    return ring[(int) (position % ring.length)];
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
