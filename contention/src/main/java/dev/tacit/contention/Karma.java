package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;

/**
 * Karma, after Scherer and Scott, "Randomization in STM Contention Management". With delta = own
 * priority + tries - the enemy's priority, each of three facets is fixed or random:
 *
 * <pre>
 *             fixed             random
 *   abortion  if delta &gt; 0      with probability 1 / (1 + e^(-delta / 2))
 *   backoff   T                 uniform in 0..2T
 *   gain      1 for each open   uniform in 0..200 for each open
 * </pre>
 *
 * The paper's sigmoid takes the priorities alone. Read so, a newcomer would need some e^128 tries
 * to pass a frozen enemy that has opened 256 objects. With the tries counted in, the sigmoid is the
 * fixed rule's step made smooth.
 */
final class Karma extends WorkCounting {
  /** The paper's T. */
  private static final long BACKOFF_NANOS = 1_000;

  private static final int MAX_GAIN = 200;
  private static final long MAX_LEAD = 1 << 15;

  private final Dice dice;
  private final boolean randomAbortion;
  private final boolean randomBackoff;
  private final boolean randomGain;

  Karma(Dice dice, boolean randomAbortion, boolean randomBackoff, boolean randomGain) {
    this.dice = dice;
    this.randomAbortion = randomAbortion;
    this.randomBackoff = randomBackoff;
    this.randomGain = randomGain;
  }

  @Override
  long gain(int blocks) {
    if (!randomGain) {
      return blocks;
    }
    long gain = 0;
    for (int block = 0; block < blocks; block++) {
      gain += dice.upTo(MAX_GAIN);
    }
    return gain;
  }

  @Override
  public boolean shouldAbort(ContentionManager enemy, int tries) {
    long delta = advantage(enemy, tries, MAX_LEAD);
    return randomAbortion ? dice.chance(1 / (1 + Math.exp(-delta / 2.0))) : delta > 0;
  }

  @Override
  public long backoffNanos(int tries) {
    return randomBackoff ? dice.upTo(2 * BACKOFF_NANOS) : BACKOFF_NANOS;
  }
}
