package dev.tacit.stm.internal.turns;

/**
 * Guesses whether a thread's next transaction should begin as a reader. That lets it run beside
 * other readers, but makes a write cost more, so it pays only in company and while writes are rare.
 */
public final class ReadingHabit {
  /** For how many transactions a rival is taken to be still there. */
  private static final int COMPANY = 1 << 16;

  /** A write outweighs this many transactions, so up to a sixth of them may write. */
  private static final int WRITE = 6;

  private static final int TOO_MANY = 16 * WRITE;
  private static final int FIRST_REST = 32;
  private static final int REST = 2048;

  private int company;
  private int score = TOO_MANY + FIRST_REST;

  /** Called as a transaction starts. */
  public boolean expectsToRead() {
    if (company == 0) {
      return false;
    }
    company--;
    score -= score > 0 ? 1 : 0;
    return score < TOO_MANY;
  }

  public void metRival() {
    company = COMPANY;
  }

  /** Hears that a reader had to become a writer. */
  public void wrote() {
    score += WRITE;
    score += score >= TOO_MANY ? REST : 0;
  }
}
