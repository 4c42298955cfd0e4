package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;

/**
 * Karma's priorities with Polite's waits: one exponential backoff per point of the enemy's lead.
 */
final class Polka extends WorkCounting {
  private static final long MAX_LEAD = 1 << 9;

  private final Dice dice;

  Polka(Dice dice) {
    this.dice = dice;
  }

  @Override
  public boolean shouldAbort(ContentionManager enemy, int tries) {
    return advantage(enemy, tries, MAX_LEAD) > 0;
  }

  @Override
  public long backoffNanos(int tries) {
    return dice.exponentialBackoff(tries);
  }
}
