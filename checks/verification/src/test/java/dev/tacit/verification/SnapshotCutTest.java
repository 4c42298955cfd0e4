package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each commit lies wholly before a snapshot or wholly after it, wherever its thread stalls. */
class SnapshotCutTest {
  private static final int FIRST = 0;
  private static final int SECOND = ExplicitWords.APART;

  private final long[] words = new long[2 * ExplicitWords.APART];
  private final List<Long> seen = new ArrayList<>();

  private Actor writer(Stage stage, long value) {
    Twin twin = Twin.on(stage);
    return stage.actor(
        "writer of " + value,
        () ->
            twin.atomic(
                () -> {
                  twin.store(words, FIRST, value);
                  twin.store(words, SECOND, value);
                }));
  }

  /** It calls the outside code between its two stores. */
  private Actor irrevocableWriter(Stage stage, Runnable outside) {
    Twin twin = Twin.on(stage);
    Runnable body =
        () -> {
          Stm.irrevocable();
          twin.store(words, FIRST, 1);
          twin.callOutside(outside);
          twin.store(words, SECOND, 1);
        };
    return stage.actor("writer", () -> twin.atomic(body));
  }

  /** It halts once its instant is fixed. */
  private Actor reader(Stage stage) {
    Twin twin = Twin.on(stage);
    return stage.actor(
        "reader",
        () ->
            twin.snapshot(
                () -> {
                  Stage.halt();
                  seen.add(twin.load(words, FIRST));
                  seen.add(twin.load(words, SECOND));
                }));
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void commitThatMissedItIsAwaited(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor writer = writer(stage, 1).runTo(Step.STORE).runTo(Step.STORE);
      Actor reader = reader(stage);
      assertThat(reader.tryFinish()).isFalse();
      writer.finish();
      reader.finish();
      assertThat(seen).containsExactly(1L, 1L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void commitThatFoundItKeepsTheOldValues(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor reader = reader(stage).runToHalt();
      writer(stage, 1).finish();
      writer(stage, 2).finish();
      reader.finish();
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void commitThatHasLostItsWordsKeepsNothing(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor loser = writer(stage, 1).runTo(Step.HAND_OFF);
      Actor winner = writer(stage, 2).runTo(Step.COMMIT);
      Actor reader = reader(stage);
      assertThat(reader.tryFinish()).isFalse();
      loser.runUntil(step -> step == Step.VALIDATE);
      winner.finish();
      loser.finish();
      reader.finish();
      assertThat(seen).containsExactly(2L, 2L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void writerThatWasAwayCatchesUp(String setup) {
    try (Stage stage = new Stage(setup + ",adaptive=true")) {
      Backstage.leaveEngine(stage.domain());
      Twin twin = Twin.on(stage);
      Runnable body =
          () -> {
            twin.store(words, FIRST, 1);
            twin.callOutside(Stage::halt);
            twin.store(words, SECOND, 1);
          };
      Actor writer = stage.actor("writer", () -> twin.atomic(body)).runToHalt();
      Actor reader = reader(stage).runToHalt();
      writer.finish();
      reader.finish();
      assertThat(twin.ways()).containsExactly("IDLE", "ALONE", "AWAY", "ALONE", "IDLE");
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @Test
  void writerThatFindsTheTurnFreeKeepsTheOldValues() {
    try (Stage stage = Stage.takingTurns("")) {
      Actor reader = reader(stage).runToHalt();
      writer(stage, 1).finish();
      reader.finish();
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @Test
  void writerThatWaitedForTheTurnKeepsTheOldValues() {
    try (Stage stage = Stage.takingTurns("")) {
      Actor reader = reader(stage).runToHalt();
      Actor holder = stage.actor("holder", () -> Twin.on(stage).atomic(Stage::halt)).runToHalt();
      Actor writer = writer(stage, 1).runTo(Step.AWAIT_TURN);
      holder.finish();
      writer.finish();
      reader.finish();
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @Test
  void oldValuesOfARunOfElementsAreKept() {
    try (Stage stage = Stage.takingTurns("")) {
      Actor reader = reader(stage).runToHalt();
      Twin twin = Twin.on(stage);
      twin.atomic(() -> twin.fill(words, 1));
      reader.finish();
      assertThat(words).containsOnly(1);
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @Test
  void oldValueOfAVolatileWordIsKept() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin reading = Twin.on(stage);
      Runnable body =
          () -> {
            Stage.halt();
            seen.add(reading.loadVolatile(words, FIRST));
          };
      Actor reader = stage.actor("reader", () -> reading.snapshot(body)).runToHalt();
      Twin twin = Twin.on(stage);
      twin.atomic(() -> twin.storeVolatile(words, FIRST, 1));
      reader.finish();
      assertThat(words[FIRST]).isEqualTo(1);
      assertThat(seen).containsExactly(0L);
    }
  }

  @Test
  void childsSnapshotComesBeforeTheWritesOfItsAncestor() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin child = Twin.on(stage);
      Runnable outside = () -> child.snapshot(() -> seen.add(child.load(words, FIRST)));
      irrevocableWriter(stage, outside).finish();
      assertThat(seen).containsExactly(0L);
    }
  }

  @Test
  void childThatAnswersASnapshotAnswersForItsAncestor() {
    try (Stage stage = Stage.takingTurns("")) {
      Runnable outside =
          () -> {
            Stage.halt();
            Twin.on(stage).atomic(Stage::halt);
          };
      Actor writer = irrevocableWriter(stage, outside).runToHalt();
      Actor reader = reader(stage).runTo(Step.AWAIT_TURN);
      writer.runToHalt();
      reader.runToHalt();
      writer.finish();
      reader.finish();
      assertThat(seen).containsExactly(0L, 0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void valueOfARobbedCommitIsKeptFromItsPin(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor stalled = writer(stage, 1).runTo(Step.STORE);
      writer(stage, 0).finish();
      Actor reader = reader(stage);
      assertThat(reader.tryFinish()).isFalse();
      stalled.advance(1); // Its late store lands.
      writer(stage, 2).finish();
      stalled.finish();
      reader.finish();
      assertThat(seen).containsExactly(0L, 0L);
    }
  }
}
