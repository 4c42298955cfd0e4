package dev.tacit.stm.toolkit;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The places at which a test can stop a thread. They exist only if the JVM starts with {@code
 * -Ddev.tacit.steps=true}; otherwise the compiler removes each call.
 */
public enum Step {
  /** A read has looked at the word's record, and is about to load the word. */
  LOAD,
  /** A read has loaded the word, and is about to look at its record again. */
  CONFIRM,
  /** Has chosen a commit slot, and is about to claim it. */
  CLAIM,
  /** About to take ownership of one record or object. */
  ACQUIRE,
  /** Has acquired and found a snapshot open, and is about to keep the old values for it. */
  KEEP,
  /** About to validate the reads. */
  VALIDATE,
  /** About to commit, by the CAS on the status. */
  COMMIT,
  /** Committed, and about to write back. */
  WRITE_BACK,
  /** About to store one word; in a store-conditional, after the check and just before the CAS. */
  STORE,
  /** Has acquired, and is about to wait for earlier commits. */
  HAND_OFF,
  /** About to give up one record or object. */
  RELEASE,
  /** About to abort an active enemy. */
  ABORT_ENEMY,
  /** About to link the words of a committed owner, in order to help it. */
  LINK,
  /** Has helped, and is about to steal. */
  STEAL,
  /** Has seen the heap hold a linked word's value, and is about to drop the link. */
  UNLINK,
  /** Is waiting for another thread's stores to end. */
  AWAIT_STORES,
  /** Has proposed a calm, and is about to look for commits under way. */
  PROPOSE_CALM,
  /** Has taken a reader's seat, and is about to look at the turn. */
  SIT,
  /** Has taken a turn, and is about to clear up after the one before. */
  CHANGE_TURN,
  /** Is waiting for a turn. */
  AWAIT_TURN,
  /** Has committed and given up its turn, and is about to empty its logs. */
  LEFT_TURN,
  /** Has retried, and is about to register as a waiter. */
  REGISTER,
  /** Has registered and rolled back, and is about to sleep. */
  SLEEP;

  private static final boolean ENABLED = Boolean.getBoolean("dev.tacit.steps");
  private static volatile @Nullable Consumer<Step> observer;

  /** Has every thread call the observer at each step; null stops that. */
  public static void observe(@Nullable Consumer<Step> newObserver) {
    if (!ENABLED) {
      throw new IllegalStateException("Steps need -Ddev.tacit.steps=true");
    }
    observer = newObserver;
  }

  /** Marks the step. */
  public void reach() {
    if (ENABLED) {
      notifyObserver();
    }
  }

  private void notifyObserver() {
    Consumer<Step> current = observer;
    if (current != null) {
      current.accept(this);
    }
  }
}
