package dev.tacit.stm.toolkit;

import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.spi.ReadLog;
import java.util.function.IntFunction;

/**
 * One thread's part in getting committed values to the heap when any thread may stall for ever. An
 * instance is also the identity under which its thread holds {@link Links}.
 */
public abstract class Stealing {
  private final IntFunction<Guard> guards;

  /** Works on the guards that this function loads. */
  protected Stealing(IntFunction<Guard> guards) {
    this.guards = guards;
  }

  /**
   * Completes this thread's own commit, which acquired these keys. There is no way back, so if the
   * heap is full it waits and repeats the step.
   */
  public final void finish(Commit own, ReadLog keys) {
    int released = -1;
    for (int round = 0; released < keys.size(); ) {
      try {
        if (released < 0) {
          Step.WRITE_BACK.reach();
          writeBack(own);
        } else {
          release(keys.key(released), own);
        }
        released++;
      } catch (OutOfMemoryError full) {
        Pause.round(round++);
      }
    }
  }

  /** Tries once to take a key from a committed owner. It leaves no link of this thread's behind. */
  public final void rob(CommitSlot slot, int key, Guard seen, Commit victim) {
    slot.help(() -> stealOrSettle(key, seen, victim));
  }

  private void stealOrSettle(int key, Guard seen, Commit victim) {
    try {
      steal(key, seen, victim);
    } catch (OutOfMemoryError full) {
      for (int round = 0; !trySettle(key); round++) {
        Pause.round(round);
      }
      throw full;
    }
  }

  private boolean trySettle(int key) {
    try {
      settle(key);
      return true;
    } catch (OutOfMemoryError stillFull) {
      return false;
    }
  }

  /** Stores this thread's own committed writes. */
  protected abstract void writeBack(Commit own);

  /** Gives up a key after {@link #writeBack}, or cleans up if it has been stolen. */
  protected abstract void release(int key, Commit own);

  /** Tries once to take a key from a committed owner, leaving it unowned. */
  protected abstract void steal(int key, Guard seen, Commit victim);

  /** Loads a guard. */
  protected final Guard guard(int key) {
    return guards.apply(key);
  }

  /**
   * Drops this thread's links under a key. It may do so only when it has seen, later than its own
   * last store, that the heap holds each word's current value, and the guard has not changed since.
   * Otherwise it repairs the word and looks again.
   */
  protected final void settle(int key) {
    while (true) {
      Guard guard = guard(key);
      if (guard.links().heldBy(this).isEmpty()) {
        return;
      }
      if (!repair(guard)) {
        Step.UNLINK.reach();
        if (guard.relink(guard.links().without(this))) {
          return;
        }
      }
    }
  }

  /** Returns whether any word needed a store. */
  private boolean repair(Guard guard) {
    boolean stored = false;
    for (WordValue pin : guard.links().heldBy(this)) {
      WordValue committed = guard.committedValue(pin);
      WordValue current = committed != null ? committed : pin;
      WordValue seen = current.reload();
      if (!seen.hasSameValue(current)) {
        current.replace(seen);
        stored = true;
      }
    }
    return stored;
  }
}
