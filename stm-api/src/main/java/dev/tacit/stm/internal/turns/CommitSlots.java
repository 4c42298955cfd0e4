package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Tells who may still store to the heap. A thread holds a slot while it commits or helps another's
 * commit, so slots are as many as the threads that do so at once, and scanning them is cheap.
 *
 * <p>A slot has two counters, each odd while set and each on its own cache line.
 *
 * <ul>
 *   <li><em>Busy</em> is set for the whole time. {@link #drain} waits on it.
 *   <li><em>Exposed</em> is set, from before validation to the end of write-back, by a commit that
 *       read words which it does not own. Another transaction may overwrite such a word, and so
 *       take an object private, while this one still stores to that object. Each commit therefore
 *       waits for the exposed ones before it lets its own writes be seen.
 * </ul>
 *
 * Setting either is a volatile write, as it must precede the loads that follow it. Clearing is a
 * release, which is all that a waiter needs to see the stores before it.
 */
public final class CommitSlots {

  private static final int LINE = 16;
  private static final int BUSY = LINE;
  private static final int EXPOSED = 2 * LINE;

  private final AtomicReferenceArray<AtomicLongArray> slots =
      new AtomicReferenceArray<>(CommitSlot.LIMIT);

  /** The slots below this exist. */
  private final AtomicInteger count = new AtomicInteger();

  public CommitSlots() {}

  /** Takes a free slot, the preferred one if possible, and returns its number. */
  public int claim(int preferred) {
    if (preferred < count.get() && tryClaim(preferred)) {
      return preferred;
    }
    for (int round = 0; ; ) {
      int existing = count.get();
      for (int slot = 0; slot < existing; slot++) {
        if (tryClaim(slot)) {
          return slot;
        }
      }
      if (existing < CommitSlot.LIMIT) {
        slots.compareAndSet(existing, null, new AtomicLongArray(3 * LINE));
        count.compareAndSet(existing, existing + 1);
      } else {
        Pause.round(round++);
      }
    }
  }

  /** Gives a slot up. */
  public void free(int slot) {
    conceal(slot);
    clear(slots.get(slot), BUSY);
  }

  /** Announces a commit that is about to validate words which it does not own. */
  public void expose(int slot) {
    AtomicLongArray counters = slots.get(slot);
    counters.set(EXPOSED, counters.getPlain(EXPOSED) | 1);
  }

  /** Ends an {@link #expose}, if there was one. */
  public void conceal(int slot) {
    clear(slots.get(slot), EXPOSED);
  }

  /** Waits for the commits that are exposed now. The caller must not be exposed itself. */
  public void awaitExposed() {
    await(EXPOSED);
  }

  /** Waits until no commit that is under way now, nor any helper of one, can store. */
  public void drain() {
    await(BUSY);
    await(BUSY); // A helper may have joined a commit after the first pass went by its slot.
  }

  private boolean tryClaim(int slot) {
    AtomicLongArray counters = slots.get(slot);
    long seen = counters.get(BUSY);
    return !isSet(seen) && counters.compareAndSet(BUSY, seen, seen + 1);
  }

  private void await(int counter) {
    for (int slot = count.get() - 1; slot >= 0; slot--) {
      AtomicLongArray counters = slots.get(slot);
      long seen = counters.get(counter);
      for (int round = 0; isSet(seen) && counters.get(counter) == seen; round++) {
        Step.AWAIT_STORES.reach();
        Pause.round(round);
      }
    }
  }

  /** Only the slot's holder changes a counter that is set, so it may read plainly. */
  private static void clear(AtomicLongArray counters, int counter) {
    long value = counters.getPlain(counter);
    if (isSet(value)) {
      counters.setRelease(counter, value + 1);
    }
  }

  private static boolean isSet(long counter) {
    return (counter & 1) != 0;
  }
}
