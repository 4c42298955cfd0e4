package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No other transaction, and no outside code, sees what an attempt has written in place. */
class AloneTest {
  private final Pair pair = new Pair();

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void rivalUndoesTheWritesOfTheAttemptThatItEvicts(String setup) {
    try (Stage stage = Stage.takingTurns(setup)) {
      Twin twin = Twin.on(stage);
      Actor victim = blockOnAMonitor(stage, twin);
      assertThat(pair.plain()).containsExactly(1L, 0L);

      stage.actor("rival", () -> pair.increment(Twin.on(stage))).finish();
      assertThat(pair.plain()).containsExactly(1L, 1L);
      victim.finish();
      assertThat(pair.plain()).containsExactly(2L, 2L);
      assertThat(twin.ways())
          .containsExactly("IDLE", "ALONE", "AWAY", "EVICTED", "IDLE", "LOGGED", "IDLE");
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void victimLeavesItsLogAloneUntilTheRivalHasUndoneIt(String setup) {
    for (Step stall : List.of(Step.CHANGE_TURN, Step.STORE)) {
      try (Stage stage = Stage.takingTurns(setup)) {
        Actor victim = blockOnAMonitor(stage, Twin.on(stage));
        stage.actor("rival", () -> pair.compare(Twin.on(stage))).runUntil(step -> step == stall);

        assertThat(victim.tryFinish()).isFalse();
        stage.finishAll();
        assertThat(pair.gaps).containsOnly(0L);
      }
    }
    assertThat(pair.plain()).containsExactly(2L, 2L);
  }

  @Test
  void attemptThatOutstaysRollsBackAtItsNextPoll() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      Runnable loop =
          () -> {
            Stage.halt();
            twin.poll();
          };
      Actor holder = stage.actor("holder", () -> pair.increment(twin, loop)).runToHalt();
      holder.outstay();
      assertThat(stage.actor("rival", () -> pair.compare(Twin.on(stage))).tryFinish()).isFalse();
      stage.finishAll();

      assertThat(twin.ways()).startsWith("IDLE", "ALONE", "IDLE", "LOGGED");
      assertThat(pair.gaps).containsOnly(0L);
      assertThat(pair.plain()).containsExactly(1L, 1L);
    }
  }

  @Test
  void irrevocableAttemptIsNeverEvicted() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      Runnable block =
          () -> {
            Stm.irrevocable();
            twin.enterMonitor(Stage::halt);
            twin.poll();
          };
      stage.actor("holder", () -> pair.increment(twin, block)).runToHalt().outstay();

      assertThat(stage.actor("rival", () -> pair.compare(Twin.on(stage))).tryFinish()).isFalse();
      stage.finishAll();
      assertThat(twin.ways()).containsExactly("IDLE", "ALONE", "FINAL", "IDLE");
    }
  }

  @Test
  void writesAreHiddenFromOutsideCodeAndThenComeBack() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      List<Long> seen = new ArrayList<>();
      pair.increment(twin, () -> twin.callOutside(() -> seen.addAll(pair.plain())));

      assertThat(twin.ways()).containsExactly("IDLE", "ALONE", "AWAY", "ALONE", "IDLE");
      assertThat(seen).containsExactly(0L, 0L);
      assertThat(pair.plain()).containsExactly(1L, 1L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void hiddenWritesStayOutWhenTheAttemptIsEvicted(String setup) {
    try (Stage stage = Stage.takingTurns(setup)) {
      Twin twin = Twin.on(stage);
      Runnable script = () -> pair.increment(twin, () -> twin.callOutside(Stage::halt));
      Actor victim = stage.actor("victim", script).runToHalt();
      victim.outstay();

      stage.actor("rival", () -> pair.increment(Twin.on(stage))).finish();
      assertThat(pair.plain()).containsExactly(1L, 1L);
      victim.finish();
      assertThat(twin.ways()).containsSequence("AWAY", "EVICTED");
      assertThat(pair.plain()).containsExactly(2L, 2L);
    }
  }

  /** Plain code may act on the flag at any step, so the data must be there by then. */
  @ParameterizedTest
  @ValueSource(
      strings = {"adaptive=true", "engine=wstm,adaptive=false", "engine=dstm,adaptive=false"})
  void volatileWordIsStoredAtTheCommitAndLast(String setup) {
    try (Stage stage = new Stage(setup)) {
      Twin twin = Twin.on(stage);
      long[] flag = new long[1];
      Runnable body =
          () -> {
            twin.storeVolatile(flag, 0, 1);
            assertThat(twin.loadVolatile(flag, 0)).isEqualTo(1);
            pair.increment(twin);
          };
      Actor writer = stage.actor("writer", () -> twin.atomic(body));
      while (writer.advance(1)) {
        assertThat(flag[0] == 0 || pair.plain().equals(List.of(1L, 1L))).as("%s", writer).isTrue();
      }
      assertThat(flag).containsExactly(1);
    }
  }

  @Test
  void commitRunsItsHooks() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      List<Long> seen = new ArrayList<>();
      pair.increment(twin, () -> Stm.afterCommit(() -> seen.addAll(pair.plain())));

      assertThat(twin.ways()).containsExactly("IDLE", "ALONE", "IDLE");
      assertThat(seen).containsExactly(1L, 1L);
    }
  }

  @Test
  void commitStoresItsVolatileWord() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      long[] flag = new long[1];
      twin.atomic(() -> twin.storeVolatile(flag, 0, 1));

      assertThat(twin.ways()).containsExactly("IDLE", "ALONE", "IDLE");
      assertThat(flag).containsExactly(1);
    }
  }

  /** Stores in place change no version, so the commit's validation cannot tell of them. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void commitThatTheDrainMissedStartsAgain(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor late = stage.actor("late", () -> pair.increment(Twin.on(stage))).runTo(Step.CLAIM);
      pair.increment(Twin.on(stage), Stm::irrevocable);
      late.finish();

      assertThat(pair.plain()).containsExactly(2L, 2L);
    }
  }

  private Actor blockOnAMonitor(Stage stage, Twin twin) {
    Runnable script = () -> pair.increment(twin, () -> twin.enterMonitor(Stage::halt));
    Actor victim = stage.actor("victim", script).runToHalt();
    victim.outstay();
    return victim;
  }
}
