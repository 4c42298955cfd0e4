package dev.tacit.stm.internal.turns;

import java.util.Objects;

/**
 * One thread's right to claim a turn ahead of the {@link Line}. Each transaction uses some up, and
 * time brings it back.
 */
public final class Credit {
  /** How a thread has behaved since it last had to wait. */
  public enum Standing {
    LIGHT,
    /** It has credit left, but runs one transaction after another. */
    BUSY,
    SPENT
  }

  private static final long MAX_NANOS = 1_000_000;
  private static final long COMMIT_COST_NANOS = 5_000;

  // A thread is busy after so many transactions at this pace.
  private static final int BUSY_COMMITS = 16;
  private static final long BUSY_PACE_NANOS = 250_000;

  static {
    // A wait may have no stack left to initialize the enum.
    Objects.requireNonNull(Standing.LIGHT);
  }

  /** The time up to which credit has been spent. */
  private long spentUntil;

  private long paidCommits;

  public Credit(long now) {
    spentUntil = now - MAX_NANOS;
  }

  /** Pays for the thread's commits so far. */
  public Standing settle(long now, long commits) {
    long unpaid = commits - paidCommits;
    long earned = now - spentUntil;
    long left = Math.min(earned - unpaid * COMMIT_COST_NANOS, MAX_NANOS);
    boolean isBusy = unpaid >= BUSY_COMMITS && earned / unpaid < BUSY_PACE_NANOS;
    paidCommits = commits;
    spentUntil = now - Math.max(0, left);
    return left <= 0 ? Standing.SPENT : isBusy ? Standing.BUSY : Standing.LIGHT;
  }

  /** Only time spent elsewhere earns credit. */
  public void waited(long nanos) {
    spentUntil += nanos;
  }
}
