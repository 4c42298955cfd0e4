package dev.tacit.stm.internal.turns;

import static dev.tacit.stm.internal.turns.Credit.Standing.BUSY;
import static dev.tacit.stm.internal.turns.Credit.Standing.LIGHT;
import static dev.tacit.stm.internal.turns.Credit.Standing.SPENT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CreditTest {
  private static final long MILLI = 1_000_000;

  private final Credit credit = new Credit(0);

  @Test
  void aNewThreadMayClaimATurnAtOnce() {
    assertThat(credit.settle(0, 0)).isEqualTo(LIGHT);
  }

  @Test
  void thePaceOfCommitsDecidesTheStanding() {
    assertThat(credit.settle(100 * MILLI, 100)).isEqualTo(LIGHT);
    assertThat(credit.settle(110 * MILLI, 200)).isEqualTo(BUSY);
    assertThat(credit.settle(111 * MILLI, 10_000)).isEqualTo(SPENT);
  }

  @Test
  void timeBringsCreditBackUnlessItWasSpentWaiting() {
    assertThat(credit.settle(0, 10_000)).isEqualTo(SPENT);
    credit.waited(4 * MILLI);
    assertThat(credit.settle(4 * MILLI, 10_001)).isEqualTo(SPENT);
    assertThat(credit.settle(5 * MILLI, 10_002)).isEqualTo(LIGHT);
  }

  @Test
  void aLongRestSavesUpOnlyALittle() {
    assertThat(credit.settle(60_000 * MILLI, 0)).isEqualTo(LIGHT);
    assertThat(credit.settle(60_000 * MILLI, 1_000)).isEqualTo(SPENT);
  }
}
