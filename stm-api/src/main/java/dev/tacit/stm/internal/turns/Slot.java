package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One of the {@link SlotTable}. It has two words, each on its own cache line.
 *
 * <ul>
 *   <li><em>Busy</em> names the holder, for the whole time.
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
public final class Slot {
  private static final VarHandle BUSY =
      Handles.field(MethodHandles.lookup(), Slot.class, "busy", long.class);
  private static final VarHandle EXPOSED =
      Handles.field(MethodHandles.lookup(), Slot.class, "exposed", long.class);

  /** A longer log would set so many bits that most commits met one. */
  private static final int SIGNED_READS = 128;

  /** Each word has a count above this, and below it a mark that is zero while it is clear. */
  private static final long USE = 1L << Integer.SIZE;

  private static final int PARTS = 4;

  /** Where the parts lie in {@link #draft}, whose other elements are padding. */
  private static final int DRAFT = 8;

  public final int number;

  /** The holder works the signature out here, where no rival's look takes the cache line away. */
  private final long[] draft = new long[2 * DRAFT + PARTS];

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private volatile long busy;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long between1, between2, between3, between4, between5, between6, between7;

  private volatile long exposed;

  // The signature: a bit for each key, modulo 256.
  private long first;
  private long second;
  private long third;
  private long fourth;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long after1, after2, after3, after4, after5, after6, after7;

  Slot(int number) {
    this.number = number;
  }

  boolean isBusy() {
    return isSet(busy);
  }

  boolean isHeldBy(int holder) {
    return (int) busy == holder + 1;
  }

  boolean tryClaim(int holder) {
    long seen = busy;
    return !isSet(seen) && BUSY.compareAndSet(this, seen, seen + holder + 1);
  }

  /** Gives the slot up. */
  public void free() {
    conceal();
    BUSY.setRelease(this, cleared(busy));
  }

  /** Announces a commit that is about to validate these reads. */
  public void expose(ReadLog reads) {
    long[] parts = draft;
    int signed = reads.size() <= SIGNED_READS ? reads.size() : 0;
    long blank = signed == reads.size() ? 0 : -1;
    for (int part = 0; part < PARTS; part++) {
      parts[DRAFT + part] = blank;
    }
    for (int entry = 0; entry < signed; entry++) {
      int key = reads.key(entry);
      parts[DRAFT + partOf(key)] |= 1L << key;
    }
    VarHandle.releaseFence(); // Whoever sees this signature sees the end of the last use.
    first = parts[DRAFT];
    second = parts[DRAFT + 1];
    third = parts[DRAFT + 2];
    fourth = parts[DRAFT + 3];
    exposed = (long) EXPOSED.get(this) | 1;
  }

  /** Ends an {@link #expose}, if there was one. */
  public void conceal() {
    long seen = exposed;
    if (isSet(seen)) {
      EXPOSED.setRelease(this, cleared(seen));
    }
  }

  /** Waits for the holder, if it is exposed now and may have read one of these keys. */
  void awaitIfReaderOf(ReadLog keys) {
    long seen = exposed;
    // A signature of a later use may mislead, but then the use that was seen is over.
    if (isSet(seen) && mayHaveRead(keys)) {
      for (int round = 0; exposed == seen; round++) {
        pause(round);
      }
    }
  }

  /** Waits for the present holder, if there is one. */
  void awaitHolder() {
    long seen = busy;
    for (int round = 0; isSet(seen) && busy == seen; round++) {
      pause(round);
    }
  }

  private boolean mayHaveRead(ReadLog keys) {
    long met = 0;
    for (int entry = 0; entry < keys.size() && met == 0; entry++) {
      int key = keys.key(entry);
      met =
          (first & bitIn(0, key))
              | (second & bitIn(1, key))
              | (third & bitIn(2, key))
              | (fourth & bitIn(3, key));
    }
    VarHandle.acquireFence(); // Whoever is misled must also see the stores of the use that is over.
    return met != 0;
  }

  /**
   * Returns the key's bit if it lies in this part of a signature, and else zero, with no branch.
   */
  private static long bitIn(int part, int key) {
    return (long) (((partOf(key) ^ part) - 1) >>> 31) << key;
  }

  private static int partOf(int key) {
    return (key >>> 6) & (PARTS - 1);
  }

  private static void pause(int round) {
    Step.AWAIT_STORES.reach();
    Pause.round(round);
  }

  private static long cleared(long word) {
    return (word & -USE) + USE;
  }

  private static boolean isSet(long word) {
    return (int) word != 0;
  }
}
