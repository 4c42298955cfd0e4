package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Pause;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep in {@code retry}, by the keys that they read. It is lock-free. While
 * nobody waits a commit pays one load, and otherwise one for each write whose {@linkplain Topics
 * topic} nobody waits on.
 *
 * <p>A waiter registers and then validates; a commit publishes and then looks here. All four steps
 * are volatile, so either the waiter sees the write or the commit sees the waiter. A waiter whose
 * ticket is later than that look sees the write, so a commit never chases those who sleep again.
 */
public final class WaitList {
  /** The key of a waiter that does not know what it read. Every commit wakes it. */
  private static final int ANY_KEY = ReadLog.MAX_KEY + 1;

  /** An entry's number is its key above its waiter's ticket, so a key's entries lie together. */
  private static final int TICKET_BITS = 36;

  private static final int KEY_FILTER = 4096;

  private static final VarHandle COUNT =
      Handles.field(MethodHandles.lookup(), WaitList.class, "count", int.class);

  /** Every commit loads this. */
  private volatile int count;

  private final AtomicInteger awaitingAnything = new AtomicInteger();
  private final AtomicLong tickets = new AtomicLong();
  private final AtomicIntegerArray byTopic = new AtomicIntegerArray(Topics.COUNT);
  private final AtomicIntegerArray byKey = new AtomicIntegerArray(KEY_FILTER);
  private final ConcurrentNavigableMap<Long, Waiter> entries = new ConcurrentSkipListMap<>();

  /** {@link #concerns}, made once. */
  public final LongPredicate concerning = new Concerning();

  public boolean isEmpty() {
    return count == 0;
  }

  /** Makes a waiter for this thread, which waits for any commit if there are no topics. */
  public Waiter create(int[] keys, @Nullable Topics topics, @Nullable Object monitor) {
    return topics == null
        ? new Waiter(new int[] {ANY_KEY}, new int[0], tickets.getAndIncrement(), monitor)
        : new Waiter(keys, topics.toArray(), tickets.getAndIncrement(), monitor);
  }

  /** Whatever happens here or next, {@link #remove} must follow. */
  public void register(Waiter waiter) {
    for (int key : waiter.keys) {
      entries.put(entry(key, waiter), waiter);
    }
    StackReserve.reserve();
    count(waiter, 1); // Last, so that a commit which sees a count sees the entries.
  }

  public void remove(Waiter waiter) {
    if (waiter.registered != 0) {
      count(waiter, -1);
    }
    for (int key : waiter.keys) {
      entries.remove(entry(key, waiter));
    }
  }

  private void count(Waiter waiter, int change) {
    waiter.registered += change;
    for (int key : waiter.keys) {
      if (key == ANY_KEY) {
        awaitingAnything.addAndGet(change);
      } else {
        byKey.addAndGet(key & (KEY_FILTER - 1), change);
      }
    }
    for (int topic : waiter.topics) {
      byTopic.addAndGet(topic, change);
    }
    COUNT.getAndAdd(this, change);
  }

  /** Returns the ticket from which on waiters have seen a commit that has just taken effect. */
  public long nextTicket() {
    return tickets.get();
  }

  /**
   * Tells whether anybody may be waiting for a word with this address. It follows {@link #isEmpty}.
   */
  public boolean concerns(long address) {
    return byTopic.getPlain(Topics.of(address)) != 0;
  }

  /** Wakes those who read a key that a commit has written. */
  public void wakeReaders(int key, long before) {
    if (byKey.get(key & (KEY_FILTER - 1)) != 0) {
      wake(key, key + 1, before);
    }
  }

  /** Tells whether any write may concern somebody. It follows {@link #isEmpty}. */
  public boolean hasUnknowing() {
    return awaitingAnything.getPlain() != 0;
  }

  /** Wakes those whom any write may concern. */
  public void wakeUnknowing(long before) {
    if (hasUnknowing()) {
      wake(ANY_KEY, ANY_KEY + 1, before);
    }
  }

  public void wakeAll(long before) {
    wake(0, ANY_KEY + 1, before);
  }

  /** The commit stands, so an error here would mislead its caller and strand the waiters. */
  private void wake(int fromKey, int toKey, long before) {
    for (int round = 0; ; round++) {
      try {
        for (Waiter waiter : take(fromKey, toKey, before)) {
          waiter.wake();
        }
        return;
      } catch (OutOfMemoryError full) {
        Pause.round(round);
      }
    }
  }

  /** Lists first, since a walk that wakes as it goes would meet its waiters again. */
  private List<Waiter> take(int fromKey, int toKey, long before) {
    List<Waiter> due = new ArrayList<>();
    for (Iterator<Waiter> waiters =
            entries.subMap(first(fromKey), first(toKey)).values().iterator();
        waiters.hasNext(); ) {
      Waiter waiter = waiters.next();
      if (waiter.isWoken()) {
        waiters.remove(); // So that later commits do not walk past one that has yet to run.
      } else if (waiter.ticket < before) {
        due.add(waiter);
      }
    }
    return due;
  }

  private static long entry(int key, Waiter waiter) {
    return first(key) + (waiter.ticket & ((1L << TICKET_BITS) - 1));
  }

  private static long first(int key) {
    return (long) key << TICKET_BITS;
  }

  private final class Concerning implements LongPredicate {
    @Override
    public boolean test(long address) {
      return concerns(address);
    }
  }
}
