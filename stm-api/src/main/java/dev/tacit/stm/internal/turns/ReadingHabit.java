package dev.tacit.stm.internal.turns;

/**
 * Guesses whether a thread's next transaction should begin as a reader. That lets it run beside
 * other readers, but a write then moves several cache lines between processors. So it pays only in
 * company, and while enough time is spent reading for each write.
 */
public final class ReadingHabit {
  /** For how many transactions a rival is taken to be still there. */
  private static final int COMPANY = 1 << 16;

  /** How much reading makes up for one write. */
  private static final int WRITE_NANOS = 4800;

  /** No transaction counts for more than this, so at most a sixth of them may write. */
  private static final int SLOWEST_PACE = WRITE_NANOS / 6;

  private static final int MAX_DEBT = 16 * WRITE_NANOS;
  private static final int FIRST_REST = 32 * SLOWEST_PACE;
  private static final int REST = 16_384 * SLOWEST_PACE;

  private static final int FAIR_SAMPLE = 16;

  private int company;

  // In nanoseconds: the writes that reading has yet to make up for, and the time until it tries
  // again.
  private int debt;
  private int rest = FIRST_REST;

  private int pace = SLOWEST_PACE;

  /** Called as a transaction starts. */
  public boolean expectsToRead() {
    if (company == 0) {
      return false;
    }
    company--;
    if (rest > 0) {
      rest -= pace;
      return false;
    }
    debt = Math.max(0, debt - pace);
    return true;
  }

  public void metRival() {
    company = COMPANY;
  }

  /**
   * Hears how long some commits took. A long time may have been a wait, or the cost of this very
   * habit; a short one says little unless the commits were many.
   */
  public void paced(long nanos, int commits) {
    boolean isReading = company > 0 && rest <= 0;
    long least = commits < FAIR_SAMPLE ? pace : 1;
    long most = isReading ? pace : Math.min(2 * pace, SLOWEST_PACE);
    pace = (int) Math.min(Math.max(least, nanos / Math.max(1, commits)), most);
  }

  /** Hears that a reader had to become a writer. */
  public void wrote() {
    debt += WRITE_NANOS;
    if (debt > MAX_DEBT) {
      debt = 0;
      rest = REST;
    }
  }
}
