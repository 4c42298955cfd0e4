package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;

/**
 * A sum that many transactions add to without conflict. Unlike a {@code LongAdder}, it rolls back,
 * and its reads are serializable. It overflows as a {@code long} does.
 *
 * <p>The sum is split over at least 32 stripes, and a thread adds to the one that its id selects.
 * Two adds conflict only if their threads share a stripe. A read conflicts with every add.
 */
public final class TxCounter {
  private static final int STRIPES =
      Math.max(32, Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4);

  /** An object each, since DSTM finds conflicts on whole objects. */
  private static final class Stripe {
    long sum;

    @SuppressWarnings("UnusedVariable") // They keep the next stripe off this cache line.
    long pad1, pad2, pad3, pad4, pad5;
  }

  private final Stripe[] stripes = new Stripe[STRIPES];

  /** Creates a counter at zero. */
  public TxCounter() {
    Stm.requireAgent();
    for (int i = 0; i < STRIPES; i++) {
      stripes[i] = new Stripe();
    }
  }

  /** Adds the amount, which may be negative. */
  @Atomic
  public void add(long amount) {
    stripes[(int) Thread.currentThread().getId() & (STRIPES - 1)].sum += amount;
  }

  /** Adds one. */
  public void increment() {
    add(1);
  }

  /** Subtracts one. */
  public void decrement() {
    add(-1);
  }

  /** Returns the sum, with the caller's own pending adds. */
  @Atomic
  public long get() {
    long total = 0;
    for (Stripe stripe : stripes) {
      total += stripe.sum;
    }
    return total;
  }

  /** Sets the sum. This reads it, and so conflicts with every add. */
  @Atomic
  public void set(long value) {
    add(value - get());
  }

  @Override
  public String toString() {
    return Long.toString(get());
  }
}
