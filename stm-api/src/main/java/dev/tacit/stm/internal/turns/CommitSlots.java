package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Tells who may still store to the heap. A thread holds a slot while it commits or helps another's
 * commit. Slots are as many as the threads that do so at once, and go again after a crowd.
 *
 * <p>A slot has two words, each on its own cache line.
 *
 * <ul>
 *   <li><em>Busy</em> names the holder, for the whole time. {@link #drain} waits on it.
 *   <li><em>Exposed</em> is set, from before validation to the end of write-back, by a commit that
 *       read words which it does not own. Another transaction may overwrite such a word, and so
 *       take an object private, while this one still stores to that object. So beside the word is a
 *       signature of the keys read, and a commit waits for the exposed ones that may have read what
 *       it writes.
 * </ul>
 *
 * Setting either is a volatile write, as it must precede the loads that follow it. Clearing is a
 * release, which is all that a waiter needs to see the stores before it. Each counts its uses, so a
 * waiter does not wait for the next.
 */
public final class CommitSlots {
  private static final int LINE = 16;
  private static final int BUSY = LINE;
  private static final int EXPOSED = 2 * LINE;
  private static final int SIGNATURE = EXPOSED + 1;

  /** A signature has a bit for each key, modulo this many longs. */
  private static final int SIGNATURE_LONGS = 4;

  /** A longer log would set nearly every bit. */
  private static final int SIGNED_READS = 512;

  /** Each word has a count above this, and below it the holder's id plus one, or zero. */
  private static final long USE = 1L << Integer.SIZE;

  private static final int KEPT = Runtime.getRuntime().availableProcessors();

  private final AtomicReferenceArray<AtomicLongArray> slots =
      new AtomicReferenceArray<>(CommitSlot.LIMIT);

  /** The slots below this are in service. It has a count of its changes above it. */
  private final AtomicLong count = new AtomicLong();

  /** Takes a free slot, the preferred one if possible, and returns its number. */
  public int claim(int preferred, int holder) {
    for (int slot = preferred, round = 0; ; ) {
      long seen = count.get();
      if (slot < (int) seen && tryClaim(slot, holder)) {
        if (slot < (int) count.get()) {
          return slot;
        }
        free(slot); // It was taken out of service meanwhile, so nobody would look at it.
      }
      slot = firstFree((int) seen);
      if (slot == CommitSlot.LIMIT) {
        Pause.round(round++);
      } else if (slot == (int) seen) {
        if (slots.get(slot) == null) {
          slots.compareAndSet(slot, null, new AtomicLongArray(3 * LINE));
        }
        count.compareAndSet(seen, seen + USE + 1);
      }
    }
  }

  /** Gives a slot up. */
  public void free(int slot) {
    conceal(slot);
    clear(slots.get(slot), BUSY);
  }

  /** Frees whichever slots this holder has. */
  public void freeAll(int holder) {
    for (int slot = 0; slot < CommitSlot.LIMIT && slots.get(slot) != null; slot++) {
      if ((int) slots.get(slot).get(BUSY) == holder + 1) {
        free(slot);
      }
    }
  }

  /** Takes idle slots out of service, so that commits no longer look at them. */
  public void trim(int holder) {
    for (long seen = count.get();
        (int) seen > KEPT && tryClaim((int) seen - 1, holder);
        seen = count.get()) {
      count.compareAndSet(seen, seen + USE - 1);
      free((int) seen - 1);
    }
  }

  /** Returns how many slots a commit looks at. */
  public int inService() {
    return (int) count.get();
  }

  /** Tells whether each slot was free when this looked at it. */
  public boolean areIdle() {
    for (int slot = inService() - 1; slot >= 0; slot--) {
      if (isSet(slots.get(slot).get(BUSY))) {
        return false;
      }
    }
    return true;
  }

  /** Announces a commit that is about to validate these reads. */
  public void expose(int slot, ReadLog reads) {
    AtomicLongArray words = slots.get(slot);
    boolean signs = reads.size() <= SIGNED_READS;
    for (int i = 0; i < SIGNATURE_LONGS; i++) {
      words.setPlain(SIGNATURE + i, signs ? 0 : -1);
    }
    for (int entry = 0; signs && entry < reads.size(); entry++) {
      int key = reads.key(entry);
      words.setPlain(part(key), words.getPlain(part(key)) | 1L << key);
    }
    words.set(EXPOSED, words.getPlain(EXPOSED) | 1);
  }

  /** Ends an {@link #expose}, if there was one. */
  public void conceal(int slot) {
    clear(slots.get(slot), EXPOSED);
  }

  /** Waits for the commits that are exposed now and may have read one of these keys. */
  public void awaitReadersOf(ReadLog keys) {
    for (int slot = inService() - 1; slot >= 0; slot--) {
      AtomicLongArray words = slots.get(slot);
      long seen = words.get(EXPOSED);
      // A signature of a later use may mislead, but then the use that was seen is over.
      if (isSet(seen) && mayHaveRead(words, keys)) {
        await(words, EXPOSED, seen);
      }
    }
  }

  /** Waits until no commit that is under way now, nor any helper of one, can store. */
  public void drain() {
    awaitBusy();
    awaitBusy(); // A helper may have joined a commit after the first pass went by its slot.
  }

  private static boolean mayHaveRead(AtomicLongArray words, ReadLog keys) {
    for (int entry = 0; entry < keys.size(); entry++) {
      int key = keys.key(entry);
      if ((words.get(part(key)) & 1L << key) != 0) {
        return true;
      }
    }
    return false;
  }

  private static int part(int key) {
    return SIGNATURE + (key >>> 6 & (SIGNATURE_LONGS - 1));
  }

  private int firstFree(int end) {
    int slot = 0;
    while (slot < end && isSet(slots.get(slot).get(BUSY))) {
      slot++;
    }
    return slot;
  }

  private boolean tryClaim(int slot, int holder) {
    AtomicLongArray words = slots.get(slot);
    long seen = words.get(BUSY);
    return !isSet(seen) && words.compareAndSet(BUSY, seen, seen + holder + 1);
  }

  private void awaitBusy() {
    for (int slot = inService() - 1; slot >= 0; slot--) {
      await(slots.get(slot), BUSY, slots.get(slot).get(BUSY));
    }
  }

  private static void await(AtomicLongArray words, int word, long seen) {
    for (int round = 0; isSet(seen) && words.get(word) == seen; round++) {
      Step.AWAIT_STORES.reach();
      Pause.round(round);
    }
  }

  /** Only the slot's holder changes a word that is set, so it may read plainly. */
  private static void clear(AtomicLongArray words, int word) {
    long value = words.getPlain(word);
    if (isSet(value)) {
      words.setRelease(word, (value & -USE) + USE);
    }
  }

  private static boolean isSet(long word) {
    return (int) word != 0;
  }
}
