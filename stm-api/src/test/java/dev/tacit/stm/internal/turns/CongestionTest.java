package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A rest is random, so these look at the longest of many. */
class CongestionTest {
  private final Congestion congestion = new Congestion();

  @Test
  void threadThatSeldomLosesNeverRests() {
    assertThat(longestRest(10)).isZero();
  }

  @Test
  void threadThatOftenLosesRestsButNeverForLong() {
    assertThat(longestRest(3)).isBetween(1_000_000L, 10_000_000L);
    assertThat(longestRest(0)).isBetween(1_000_000L, 10_000_000L);
  }

  @Test
  void shortRunOfLossesCostsNoRest() {
    for (int loss = 0; loss < 4; loss++) {
      congestion.lost();
      assertThat(congestion.restNanos()).isZero();
    }
  }

  @Test
  void onlyTheAttemptAfterALossRests() {
    longestRest(0);

    assertThat(congestion.restNanos()).isZero();
  }

  @Test
  void commitsEndTheRests() {
    longestRest(0);
    IntStream.range(0, 200).forEach(commit -> congestion.committed());

    assertThat(longestRest(10)).isZero();
  }

  private long longestRest(int commitsPerLoss) {
    long longest = 0;
    for (int loss = 0; loss < 500; loss++) {
      congestion.lost();
      longest = Math.max(longest, congestion.restNanos());
      IntStream.range(0, commitsPerLoss).forEach(commit -> congestion.committed());
    }
    return longest;
  }
}
