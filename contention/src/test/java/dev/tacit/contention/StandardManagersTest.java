package dev.tacit.contention;

import static dev.tacit.contention.Managers.triesToPass;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tacit.stm.spi.ContentionManager;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StandardManagersTest {
  private final Managers managers = new Managers(1);

  @Test
  void servesTheDocumentedNames() {
    assertThat(String.join(" ", Managers.names()))
        .isEqualTo(
            "aggressive polite timestamp polka karma karma-a karma-b karma-g karma-ab karma-ag"
                + " karma-bg karma-abg");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> managers.running("karma-x", 0))
        .withMessageContainingAll("karma-x", "polka");
  }

  @ParameterizedTest
  @MethodSource("dev.tacit.contention.Managers#names")
  void passesAFrozenEnemyOfMuchHigherPriorityInBoundedTime(String name) {
    ContentionManager enemy = managers.running(name, 2_000_000);
    enemy.onAbort();
    ContentionManager newcomer = managers.running(name, 0);
    int tries = triesToPass(newcomer, enemy);
    assertThat(tries).isLessThan(33_000);
    assertThat(IntStream.range(1, tries).mapToLong(newcomer::backoffNanos).sum())
        .isLessThan(70_000_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"polite", "polka", "karma-b", "karma-abg"})
  void theSeedDecidesEveryDraw(String name) {
    assertThat(waits(name, 42)).isEqualTo(waits(name, 42)).isNotEqualTo(waits(name, 43));
  }

  private static List<Long> waits(String name, long seed) {
    ContentionManager manager = new Managers(seed).running(name, 0);
    return IntStream.rangeClosed(1, 20).mapToObj(manager::backoffNanos).toList();
  }

  @Test
  void aggressiveNeverWaits() {
    assertThat(triesToPass(managers.running("aggressive", 0), managers.running("aggressive", 99)))
        .isEqualTo(1);
  }

  @Test
  void politeWaitsTwentyTwoTimesWhoeverItMeets() {
    assertThat(triesToPass(managers.running("polite", 99), managers.running("polite", 0)))
        .isEqualTo(23);
  }

  @Test
  void polkaWaitsOnceForEachPointOfTheEnemysLead() {
    ContentionManager weak = managers.running("polka", 3);
    ContentionManager strong = managers.running("polka", 10);
    assertThat(triesToPass(weak, strong)).isEqualTo(8);
    assertThat(triesToPass(strong, weak)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"polite", "polka"})
  void backoffDoublesUpToALimit(String name) {
    ContentionManager manager = managers.running(name, 0);
    for (int tries : new int[] {1, 2, 3, 9, 10, 11, 65, Integer.MAX_VALUE}) {
      long limit = 256L << Math.min(tries - 1, 9);
      var waits =
          LongStream.generate(() -> manager.backoffNanos(tries)).limit(2_000).summaryStatistics();
      assertThat(waits.getMin()).isBetween(0L, limit / 10);
      assertThat(waits.getMax()).isBetween(limit * 9 / 10, limit);
    }
  }

  @Test
  void timestampKeepsItsAgeAcrossAbortsButNotCommits() {
    ContentionManager first = managers.running("timestamp", 0);
    first.onAbort();
    ContentionManager second = managers.running("timestamp", 1_000);
    first.onBegin();
    assertThat(triesToPass(first, second)).isEqualTo(1);
    assertThat(triesToPass(second, first)).isEqualTo(257);

    first.onCommit();
    first.onBegin();
    assertThat(triesToPass(second, first)).isEqualTo(1);
    assertThat(triesToPass(first, second)).isEqualTo(257);
  }

  @Test
  void timestampGivesATieToOneSideAndTheNextRoundToTheOther() {
    ContentionManager winner = managers.running("timestamp", 0);
    ContentionManager loser = managers.running("timestamp", 0);
    assertThat(winner.shouldAbort(loser, 1)).isTrue();
    assertThat(loser.shouldAbort(winner, 1)).isFalse();

    loser.onAbort();
    winner.onCommit();
    winner.onBegin();
    loser.onBegin();
    assertThat(loser.shouldAbort(winner, 1)).isTrue();
    assertThat(winner.shouldAbort(loser, 1)).isFalse();
  }
}
