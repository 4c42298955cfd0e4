package dev.tacit.stm.internal.turns;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Rests a thread that loses more than one attempt in eight, for ever longer. Where all transactions
 * conflict, one thread then runs undisturbed. A contention manager cannot see to that, since it
 * hears only of owners, and most attempts are lost to one that has come and gone.
 */
public final class Congestion {
  /** A loss weighs as much as this many commits. */
  private static final int LOSS = 8;

  private static final int TOLERATED = 4 * LOSS;
  private static final int DOUBLINGS = 10;
  private static final long FIRST_REST_NANOS = 8_000;

  private int score;
  private boolean hasLost;

  public void committed() {
    score = Math.max(0, score - 1);
  }

  public void lost() {
    score = Math.min(score + LOSS, TOLERATED + DOUBLINGS * LOSS);
    hasLost = true;
  }

  /** Returns how long the next attempt should wait. */
  public long restNanos() {
    if (!hasLost) {
      return 0;
    }
    hasLost = false;
    return score <= TOLERATED
        ? 0
        : ThreadLocalRandom.current().nextLong(FIRST_REST_NANOS << ((score - TOLERATED) / LOSS));
  }
}
