package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.platform.UserFrames;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.Pause;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Watches an attempt that runs for long. About once a millisecond it validates the attempt, which
 * ends a loop that is doomed, and samples the next loads for a busy-wait.
 *
 * <p>The test is that of Tian, Nagarajan and Gupta: one word loaded 10 times with one value, and at
 * most 12 other loads between. A finite loop can pass it, so a suspect only steps aside for
 * writers. A spin is <em>certain</em> if its loop carries no local state and has no effect from one
 * poll to the next: then nothing but another thread can end it.
 *
 * <p>No other thread sees an attempt's writes. So a barrier inside one transaction, which announces
 * an arrival and spins for the rest, never opens. Such a spin is reported; it is an error if it is
 * certain and on a word that the attempt itself wrote, or if no other transaction can run.
 */
final class SpinWatch {
  private static final int REPEATS = 10;
  private static final int WINDOW = 12 + 1;
  private static final int SAMPLE_LOADS = 2 * REPEATS * WINDOW;
  private static final long CHECK_NANOS = 1_000_000;
  private static final long CHECK_NANOS_PER_READ = 50;
  private static final long REPORT_NANOS = 2_000_000_000;

  private enum State {
    RESTING,
    SAMPLING,
    CONFIRMING
  }

  private static final class Load {
    final Object base;
    final long address;
    final long bits;
    final @Nullable Object ref;
    int repeats = 1;

    Load(Object base, long address, long bits, @Nullable Object ref) {
      this.base = base;
      this.address = address;
      this.bits = bits;
      this.ref = ref;
    }

    boolean isSameWord(Load other) {
      return base == other.base && address == other.address;
    }

    boolean isSameAs(Load other) {
      return isSameWord(other) && bits == other.bits && ref == other.ref;
    }
  }

  private final Txn txn;
  private State state = State.RESTING;
  private long nextCheck = System.nanoTime() + CHECK_NANOS;

  /** The latest loads of the sample, in a ring. */
  private final @Nullable Load[] window = new Load[WINDOW];

  private int loads;
  private boolean certain;
  private @Nullable Load suspect;
  private @Nullable Load lastSuspect;
  private long suspectedSince;
  private boolean reported;

  SpinWatch(Txn txn) {
    this.txn = txn;
  }

  boolean isWatching() {
    return state != State.RESTING;
  }

  /** The watch outlives an attempt, since the parties to a barrier may keep aborting each other. */
  void endAttempt() {
    state = State.RESTING;
    suspect = null;
  }

  void poll(boolean stateless) {
    if (state != State.RESTING) {
      certain &= stateless;
      rest();
    }
    Load found = suspect;
    if (found != null) {
      suspect = null;
      judge(found);
    }
    long now = System.nanoTime();
    if (now - nextCheck >= 0) {
      txn.checkCurrent();
      nextCheck = now + Math.max(CHECK_NANOS, CHECK_NANOS_PER_READ * txn.reads.size());
      Arrays.fill(window, null);
      loads = 0;
      certain = stateless;
      state = State.SAMPLING;
      txn.route();
    }
  }

  void onRead(Object base, long address, long bits, @Nullable Object ref) {
    // Nobody else can change a fresh object, so a loop cannot be waiting on one.
    if (state != State.SAMPLING || txn.fresh.birthOf(base) != FreshObjects.SHARED) {
      return;
    }
    Load load = new Load(base, address, bits, ref);
    for (Load earlier : window) {
      if (earlier != null && earlier.isSameAs(load)) {
        load.repeats = Math.max(load.repeats, earlier.repeats + 1);
      }
    }
    window[loads++ % WINDOW] = load;
    if (load.repeats >= REPEATS) {
      suspect = mostTelling(load);
      state = State.CONFIRMING;
      if (!certain) {
        rest();
      }
    } else if (loads == SAMPLE_LOADS) {
      lastSuspect = null;
      rest();
    }
  }

  /** A loop loads a path to the word that it waits on; of those, prefer one that it wrote. */
  private Load mostTelling(Load first) {
    Load best = first;
    for (Load load : window) {
      if (load != null && load.repeats >= REPEATS - 1 && rank(load) > rank(best)) {
        best = load;
      }
    }
    return best;
  }

  private int rank(Load load) {
    return (isOwnWrite(load) ? 2 : 0) + (load.ref == null ? 1 : 0);
  }

  private boolean isOwnWrite(Load load) {
    return txn.writes.find(load.base, load.address) >= 0;
  }

  void onEffect() {
    certain = false;
    if (state == State.CONFIRMING) {
      rest();
    }
  }

  private void rest() {
    state = State.RESTING;
    txn.route();
  }

  private void judge(Load found) {
    long now = System.nanoTime();
    if (lastSuspect == null || (found.isSameWord(lastSuspect) && !found.isSameAs(lastSuspect))) {
      suspectedSince = now;
    }
    lastSuspect = found;
    txn.admission.stepAside(certain);
    Pause.giveWay();
    boolean alone = txn.mode == HeapView.IN_PLACE;
    if (now - suspectedSince >= REPORT_NANOS && (alone || txn.writes.size() > 0)) {
      report(found, alone);
    }
  }

  private void report(Load found, boolean alone) {
    boolean hopeless =
        certain && (isOwnWrite(found) || alone) && !Address.isVolatile(found.address);
    if (reported && !hopeless) {
      return;
    }
    reported = true;
    String message =
        "A transaction has "
            + (certain ? "spun" : "seemed to spin")
            + " on "
            + HeapAccess.describe(found.base, found.address)
            + " at "
            + UserFrames.userFrame()
            + " for 2 s. "
            + (alone
                ? "It runs alone, so no other transaction can change that word."
                : "No other thread sees its writes until it commits, so a barrier inside one"
                    + " transaction never opens.")
            + " Arrive in one transaction, and wait in another with Stm.retry";
    if (hopeless) {
      throw txn.fail(new IllegalStateException(message));
    }
    Warnings.warn(message);
  }
}
