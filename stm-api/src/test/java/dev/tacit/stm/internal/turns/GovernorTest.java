package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.spi.Engine.Turns;
import org.junit.jupiter.api.Test;

/** Feeds the governor made-up throughput, on a made-up clock that ticks in milliseconds. */
class GovernorTest {
  private Governor governor = new Governor(Turns.WHEN_FASTER, 0);
  private long millis;

  @Test
  void aLoneThreadTakesTurns() {
    assertThat(shareOfTurns(1, 10_000, 10_000)).isGreaterThan(0.99);
  }

  @Test
  void threadsTakeTurnsWhileThatIsFaster() {
    assertThat(shareOfTurns(2, 1_000, 5_000)).isGreaterThan(0.97);
    assertThat(shareOfTurns(2, 5_000, 1_000)).isLessThan(0.15);
    assertThat(shareOfTurns(2, 5_000, 1_000)).isLessThan(0.01);
  }

  @Test
  void aTieGoesToRunningTogether() {
    assertThat(shareOfTurns(4, 5_000, 5_000)).isLessThan(0.02);
  }

  @Test
  void longTransactionsNeverTakeTurns() {
    assertThat(shareOfTurns(2, 1, 2)).isZero();
  }

  @Test
  void aLoneThreadWithLongTransactionsNeedsNoFullBatch() {
    governor.record(1, 1, false, 200_000_000);
    assertThat(governor.prefersTurns()).isFalse();
    governor.record(1, 1, true, 400_000_000);
    assertThat(governor.prefersTurns()).isTrue();
  }

  @Test
  void anEngineCanKeepTurnsForALoneThread() {
    governor = new Governor(Turns.WHEN_ALONE, 0);
    assertThat(shareOfTurns(1, 1_000, 5_000)).isGreaterThan(0.99);
    assertThat(shareOfTurns(2, 1_000, 5_000)).isLessThan(0.002);
    assertThat(shareOfTurns(1, 1_000, 5_000)).isGreaterThan(0.99);
  }

  @Test
  void givingUpLastsForAWhile() {
    shareOfTurns(1, 10_000, 10_000);
    governor.giveUp();
    governor.record(1, 10_000, false, (millis + 10) * 1_000_000);
    assertThat(governor.prefersTurns()).isFalse();
  }

  /** Runs for ten seconds, with each thread's commits a millisecond in either regime. */
  private double shareOfTurns(int threads, long together, long inTurns) {
    int turns = 0;
    for (int tick = 0; tick < 10_000; tick++) {
      millis++;
      boolean takingTurns = governor.prefersTurns();
      turns += takingTurns ? 1 : 0;
      for (int thread = 1; thread <= threads; thread++) {
        governor.record(thread, takingTurns ? inTurns : together, false, millis * 1_000_000);
      }
    }
    return turns / 10_000.0;
  }
}
