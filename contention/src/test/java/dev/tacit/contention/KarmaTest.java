package dev.tacit.contention;

import static dev.tacit.contention.Managers.triesToPass;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.stm.spi.ContentionManager;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Karma against section 2 of Scherer and Scott's paper. */
class KarmaTest {
  private static final int DRAWS = 200_000;

  private final Managers managers = new Managers(2005);

  static List<String> allForms() {
    return Managers.names().stream().filter(name -> name.startsWith("karma")).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma", "karma-a", "karma-b", "karma-ab"})
  void fixedGainIsOnePointForEachOpen(String name) {
    ContentionManager karma = managers.running(name, 3);
    karma.onOpening();
    karma.onOpened(1);
    assertThat(karma.priority()).isEqualTo(4);
  }

  @ParameterizedTest
  @MethodSource("allForms")
  void priorityOutlivesAbortsAndIsResetByACommit(String name) {
    ContentionManager karma = managers.running(name, 50);
    long earned = karma.priority();
    karma.onAbort();
    karma.onBegin();
    karma.onFailedCommit();
    karma.onBegin();
    assertThat(karma.priority()).isPositive().isEqualTo(earned);
    karma.onOpened(50);
    assertThat(karma.priority()).isGreaterThan(earned);
    karma.onCommit();
    assertThat(karma.priority()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 1", "9, 2, 1", "0, 1, 2", "5, 12, 8", "0, 256, 257"})
  void abortsOnceItsTriesExceedTheEnemysLead(int own, int enemy, int tries) {
    assertThat(triesToPass(managers.running("karma", own), managers.running("karma", enemy)))
        .isEqualTo(tries);
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma", "karma-b", "karma-g", "karma-bg"})
  void fixedAbortionNeverVaries(String name) {
    ContentionManager enemy = managers.running(name, 7);
    for (int round = 0; round < 100; round++) {
      assertThat(triesToPass(managers.running(name, 0), enemy)).isEqualTo(enemy.priority() + 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma-a", "karma-ab", "karma-ag", "karma-abg"})
  void randomAbortionFollowsTheSigmoid(String name) {
    ContentionManager karma = managers.running(name, 2);
    ContentionManager enemy = managers.running(name, 30);
    int lead = (int) (enemy.priority() - karma.priority());
    for (int delta = -10; delta <= 10; delta++) {
      int aborts = 0;
      for (int draw = 0; draw < DRAWS; draw++) {
        aborts += karma.shouldAbort(enemy, lead + delta) ? 1 : 0;
      }
      double expected = 1 / (1 + Math.pow(Math.E, -0.5 * delta));
      double deviation = Math.sqrt(expected * (1 - expected) / DRAWS);
      assertThat((double) aborts / DRAWS)
          .as("delta %d", delta)
          .isCloseTo(expected, within(4.5 * deviation));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma", "karma-a", "karma-g", "karma-ag"})
  void fixedBackoffIsAlwaysT(String name) {
    ContentionManager karma = managers.running(name, 0);
    for (int tries = 1; tries <= 100; tries++) {
      assertThat(karma.backoffNanos(tries)).isEqualTo(1_000);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma-b", "karma-ab", "karma-bg", "karma-abg"})
  void randomBackoffIsUniformUpToTwiceT(String name) {
    ContentionManager karma = managers.running(name, 0);
    assertUniform(() -> karma.backoffNanos(3), 2_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"karma-g", "karma-ag", "karma-bg", "karma-abg"})
  void randomGainIsUniformUpTo200(String name) {
    ContentionManager karma = managers.running(name, 0);
    assertUniform(
        () -> {
          long before = karma.priority();
          karma.onOpened(1);
          return karma.priority() - before;
        },
        200);
  }

  @Test
  void aBatchOfOpensGainsWhatTheyWouldOneByOne() {
    ContentionManager single = new Managers(7).running("karma-g", 0);
    for (int block = 0; block < 500; block++) {
      single.onOpened(1);
    }
    assertThat(new Managers(7).running("karma-g", 500).priority()).isEqualTo(single.priority());
  }

  @Test
  void theFirstDrawsOfConsecutiveSeedsAreUniformToo() {
    assertUniform(() -> managers.running("karma-g", 1).priority(), 200);
  }

  /** Pearson's test, at five standard deviations, with every value from 0 to max required. */
  private static void assertUniform(LongSupplier source, int max) {
    long[] counts = new long[max + 1];
    LongStream.generate(source).limit(DRAWS).forEach(value -> counts[(int) value]++);
    double expected = (double) DRAWS / counts.length;
    double chiSquared = LongStream.of(counts).mapToDouble(n -> Math.pow(n - expected, 2)).sum();
    assertThat(counts).doesNotContain(0);
    assertThat(chiSquared / expected).isCloseTo(max, within(5 * Math.sqrt(2.0 * max)));
  }
}
