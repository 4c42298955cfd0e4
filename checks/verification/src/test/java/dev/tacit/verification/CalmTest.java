package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads that skip the engine's records agree with each other, however their calm ends. */
class CalmTest {
  private final Pair pair = new Pair();

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void commitEndsTheCalm(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor reader = haltInACalm(stage, Twin.on(stage));
      pair.increment(Twin.on(stage));
      reader.finish();

      assertThat(pair.gaps).containsExactly(0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void endOfTheTurnEndsTheCalm(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor reader = haltInACalm(stage, Twin.on(stage));
      pair.increment(Twin.on(stage), Stm::irrevocable);
      reader.finish();

      assertThat(pair.gaps).containsExactly(0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void noCalmBeginsWhileACommitCanStore(String setup) {
    try (Stage stage = new Stage(setup)) {
      stage
          .actor("writer", () -> pair.increment(Twin.on(stage)))
          .runTo(Step.STORE)
          .runTo(Step.STORE);
      pair.browse(Twin.on(stage));

      assertThat(stage.actor("reader", () -> pair.compare(Twin.on(stage))).tryFinish()).isFalse();
      stage.finishAll();
      assertThat(pair.gaps).containsExactly(0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void commitThatComesAndGoesEndsAProposal(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor proposer =
          stage.actor("proposer", () -> pair.browse(Twin.on(stage))).runTo(Step.PROPOSE_CALM);
      pair.increment(Twin.on(stage));
      proposer.finish();

      Twin twin = Twin.on(stage);
      pair.compare(twin);
      assertThat(twin.ways()).containsExactly("IDLE", "LOGGED", "IDLE");
    }
  }

  /** The counts' versions are ahead of the clock until the calm begins. */
  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void readerOutlivesItsCalmIfItsWordsAreUnchanged(String setup) {
    try (Stage stage = new Stage(setup)) {
      pair.increment(Twin.on(stage));
      Twin twin = Twin.on(stage);
      Actor reader = haltInACalm(stage, twin);
      pair.writeBeside(Twin.on(stage));
      reader.finish();

      assertThat(twin.ways()).containsExactly("IDLE", "CALM", "LOGGED", "IDLE");
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void writerThatBeginsInACalmCommitsAtOnce(String setup) {
    try (Stage stage = new Stage(setup)) {
      pair.increment(Twin.on(stage));
      pair.browse(Twin.on(stage));
      Twin twin = Twin.on(stage);
      pair.increment(twin);

      assertThat(twin.ways()).containsExactly("IDLE", "CALM", "IDLE");
      assertThat(pair.plain()).containsExactly(2L, 2L);
    }
  }

  private Actor haltInACalm(Stage stage, Twin twin) {
    pair.browse(Twin.on(stage));
    Actor reader = stage.actor("reader", () -> pair.compare(twin)).runToHalt();
    assertThat(twin.ways()).containsExactly("IDLE", "CALM");
    return reader;
  }
}
