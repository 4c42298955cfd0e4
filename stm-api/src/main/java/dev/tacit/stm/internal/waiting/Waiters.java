package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Pause;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep in {@code retry}, by the keys that they read. It is lock-free, and while
 * nobody waits a commit pays one load.
 *
 * <p>A waiter registers and then validates; a commit publishes and then looks here. All four steps
 * are volatile, so either the waiter sees the write or the commit sees the waiter.
 */
public final class Waiters {
  /** The key of a waiter that does not know what it read. Every commit wakes it. */
  public static final int ANY_KEY = ReadLog.MAX_KEY + 1;

  /** An entry's number is its key above its waiter's ticket, so a key's entries lie together. */
  private static final int TICKET_BITS = 36;

  /** One sleep of one thread. */
  public static final class Waiter {
    private final Thread thread = Thread.currentThread();
    private final int[] keys;
    private final long ticket;
    private volatile boolean woken;

    private Waiter(int[] keys, long ticket) {
      this.keys = keys;
      this.ticket = ticket;
    }

    public boolean isWoken() {
      return woken;
    }

    private void wake() {
      if (!woken) {
        woken = true;
        LockSupport.unpark(thread);
      }
    }
  }

  private final AtomicInteger count = new AtomicInteger();
  private final AtomicLong tickets = new AtomicLong();
  private final ConcurrentNavigableMap<Long, Waiter> entries = new ConcurrentSkipListMap<>();

  /** Makes a waiter for this thread. Whatever happens next, {@link #remove} must follow. */
  public Waiter create(int[] keys) {
    Waiter waiter = new Waiter(keys, tickets.getAndIncrement() & ((1L << TICKET_BITS) - 1));
    count.incrementAndGet();
    return waiter;
  }

  public void register(Waiter waiter) {
    for (int key : waiter.keys) {
      entries.put(first(key) + waiter.ticket, waiter);
    }
    VarHandle
        .fullFence(); // The map's loads are weaker than volatile; wakers have the twin of this.
  }

  public void remove(Waiter waiter) {
    for (int key : waiter.keys) {
      entries.remove(first(key) + waiter.ticket);
    }
    count.decrementAndGet();
  }

  /** Wakes those who read a key that a commit has just written. */
  public void wake(WriteSet writes, Protocol protocol) {
    if (count.get() != 0 && writes.size() > 0) {
      wakeDespiteFullHeap(writes, protocol);
    }
  }

  public void wakeAll() {
    if (count.get() != 0) {
      wakeDespiteFullHeap(null, null);
    }
  }

  /** The commit stands, so an error here would mislead its caller and strand the waiters. */
  private void wakeDespiteFullHeap(@Nullable WriteSet writes, @Nullable Protocol protocol) {
    VarHandle.fullFence();
    for (int round = 0; ; round++) {
      try {
        if (writes == null || protocol == null) {
          wakeEach(entries);
        } else {
          wakeReaders(writes, protocol);
        }
        return;
      } catch (OutOfMemoryError full) {
        Pause.round(round);
      }
    }
  }

  private void wakeReaders(WriteSet writes, Protocol protocol) {
    wakeEach(entries.tailMap(first(ANY_KEY)));
    for (int entry = 0; entry < writes.size(); entry++) {
      int key = protocol.key(writes.base(entry), writes.address(entry));
      wakeEach(entries.subMap(first(key), first(key + 1)));
    }
  }

  /** Entries go at once, so that later commits do not walk past those who have yet to run. */
  private static void wakeEach(Map<Long, Waiter> range) {
    for (Iterator<Waiter> waiters = range.values().iterator(); waiters.hasNext(); ) {
      waiters.next().wake();
      waiters.remove();
    }
  }

  private static long first(int key) {
    return (long) key << TICKET_BITS;
  }
}
