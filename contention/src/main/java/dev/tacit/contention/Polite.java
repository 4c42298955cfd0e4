package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;

/** Backs off a fixed number of times, exponentially, and then aborts the enemy. */
final class Polite implements ContentionManager {
  private static final int MAX_WAITS = 22;

  private final Dice dice;

  Polite(Dice dice) {
    this.dice = dice;
  }

  @Override
  public boolean shouldAbort(ContentionManager enemy, int tries) {
    return tries > MAX_WAITS;
  }

  @Override
  public long backoffNanos(int tries) {
    return dice.exponentialBackoff(tries);
  }
}
