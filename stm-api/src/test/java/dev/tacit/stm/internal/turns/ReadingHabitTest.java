package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReadingHabitTest {
  private static final int TRANSACTIONS = 50_000;

  private final ReadingHabit habit = new ReadingHabit();

  /** Returns the share of transactions that begin as readers. */
  private double readers(long nanosEach, int writesOneIn) {
    habit.metRival();
    habit.paced(100 * nanosEach, 100);
    int readers = 0;
    for (int i = 0; i < TRANSACTIONS; i++) {
      if (habit.expectsToRead()) {
        readers++;
        if (i % writesOneIn == 0) {
          habit.wrote();
        }
      }
    }
    return (double) readers / TRANSACTIONS;
  }

  @Test
  void loneThreadNeverBeginsAsAReader() {
    for (int i = 0; i < TRANSACTIONS; i++) {
      assertThat(habit.expectsToRead()).isFalse();
    }
  }

  @Test
  void longTransactionsMayWriteOneTimeInTen() {
    assertThat(readers(1_000, 10)).isGreaterThan(0.99);
    assertThat(readers(1_000, 3)).isLessThan(0.1);
  }

  @Test
  void shortTransactionsMustWriteFarLess() {
    assertThat(readers(100, 100)).isGreaterThan(0.99);
    assertThat(readers(100, 10)).isLessThan(0.1);
  }

  @Test
  void readingThatSlowsTransactionsDownDoesNotMakeThemLong() {
    assertThat(readers(100, 100)).isGreaterThan(0.99);
    for (int tick = 0; tick < 10; tick++) {
      habit.paced(100 * 1_000, 100);
    }
    assertThat(readers(1_000, 10)).isLessThan(0.1);
  }

  @Test
  void oneWaitDoesNotMakeShortTransactionsLong() {
    habit.paced(100 * 100, 100);
    assertThat(readers(1_000_000, 10)).isLessThan(0.1);
  }
}
