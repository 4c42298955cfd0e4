package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** After {@code Thread.stop} a transaction has happened or has not, and other threads go on. */
@SuppressWarnings("removal") // JDK 17 has it.
class StopTest {
  private final ThreadDeath death = new ThreadDeath();
  private final Pair pair = new Pair();

  @Test
  void stopAfterAShortCommitUndoesNothing() {
    stopAfterTheCommit(() -> {});
  }

  @Test
  void stopAfterAFullCommitUndoesNothing() {
    stopAfterTheCommit(() -> Stm.afterCommit(() -> {}));
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void stopBetweenACommitAndItsWakeUpsLosesNone(String setup) {
    try (Stage stage = new Stage(setup)) {
      long[] flag = new long[1];
      Twin sleeper = Twin.on(stage);
      Runnable await =
          () -> {
            if (sleeper.load(flag, 0) == 0) {
              Stm.retry();
            }
          };
      Actor waiter = stage.actor("waiter", () -> sleeper.atomic(await)).runTo(Step.SLEEP);
      Twin twin = Twin.on(stage);
      stopAt(stage, Step.LEFT_TURN, () -> twin.atomic(() -> twin.store(flag, 0, 1))).finish();

      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void stoppedCommitFreesItsSlot(String setup) {
    try (Stage stage = new Stage(setup)) {
      stopAt(stage, Step.RELEASE, () -> pair.increment(Twin.on(stage))).finish();

      stage.actor("quiescer", Stm::quiesce).finish();
      assertThat(pair.plain()).containsExactly(1L, 1L);
    }
  }

  @Test
  void stoppedTakerAwaitsTheSeats() {
    try (Stage stage = Stage.takingTurns("")) {
      Runnable read =
          () -> {
            Twin.expectToRead();
            pair.compare(Twin.on(stage));
          };
      stage.actor("reader", read).runToHalt();
      stopATaker(stage).tryFinish();
      stage.actor("writer", () -> pair.increment(Twin.on(stage))).tryFinish();
      stage.finishAll();

      assertThat(pair.gaps).containsOnly(0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void stoppedTakerAwaitsTheCommits(String setup) {
    try (Stage stage = Stage.takingTurns(setup)) {
      openTheTurn(stage);
      Actor writer = stage.actor("writer", () -> pair.increment(Twin.on(stage)));
      writer.runTo(Step.STORE).runTo(Step.STORE);
      Backstage.leaveEngine(stage.domain());
      stopATaker(stage).tryFinish();
      stage.actor("reader", () -> pair.compare(Twin.on(stage))).tryFinish();
      stage.finishAll();

      assertThat(pair.gaps).containsOnly(0L);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void stoppedTakerEndsTheCalm(String setup) {
    try (Stage stage = Stage.takingTurns(setup)) {
      openTheTurn(stage);
      pair.browse(Twin.on(stage));
      Twin twin = Twin.on(stage);
      Actor reader = stage.actor("reader", () -> pair.compare(twin)).runToHalt();
      assertThat(twin.ways()).containsExactly("IDLE", "CALM");
      Backstage.leaveEngine(stage.domain());
      stopATaker(stage).finish();
      pair.increment(Twin.on(stage));
      reader.finish();

      assertThat(pair.gaps).containsOnly(0L);
    }
  }

  @Test
  void stoppedAttemptIsUndoneAndOthersGoOn() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      twin.leaveOpen(() -> pair.incrementFirst(twin));
      Txn.acquire().stopped(death, 0);

      stage.actor("rival", () -> pair.increment(Twin.on(stage))).finish();
      assertThat(pair.plain()).containsExactly(1L, 1L);
    }
  }

  @Test
  void attemptThatIsStoppedWhileAwayIsUndone() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      twin.leaveOpen(() -> pair.incrementFirst(twin));
      Txn.acquire().absence.beforeMonitor();
      Txn.acquire().stopped(death, 0);

      assertThat(pair.plain()).containsExactly(0L, 0L);
    }
  }

  @Test
  void stoppedThreadCanRunAnotherTransaction() {
    try (Stage stage = new Stage("")) {
      Twin twin = Twin.on(stage);
      twin.leaveOpen(() -> pair.incrementFirst(twin));
      Txn.acquire().stopped(death, 0);

      assertThat(Stm.inTransaction()).isFalse();
      pair.increment(twin);
      assertThat(pair.plain()).containsExactly(1L, 1L);
    }
  }

  @Test
  void stoppedSnapshotIsClosed() {
    try (Stage stage = new Stage("")) {
      Txn.acquire().snapshot.begin("snapshot");
      assertThat(stage.domain().snapshots.any()).isTrue();
      Txn.acquire().stopped(death, 0);

      assertThat(stage.domain().snapshots.any()).isFalse();
    }
  }

  @Test
  void stopOfANestedBlockEndsTheWholeTransaction() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      Runnable body =
          () -> {
            pair.incrementFirst(twin);
            twin.leaveOpen(() -> {});
            Txn.acquire().stopped(death, 1); // The outer body swallows it.
          };

      assertThatThrownBy(() -> twin.atomic(body)).isSameAs(death);
      assertThat(pair.plain()).containsExactly(0L, 0L);
    }
  }

  private void stopAfterTheCommit(Runnable between) {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      Actor stopped = stopAt(stage, Step.LEFT_TURN, () -> pair.increment(twin, between));
      assertThat(twin.ways()).containsExactly("IDLE", "ALONE");
      stage.actor("rival", () -> pair.increment(Twin.on(stage))).finish();
      stopped.finish();

      assertThat(pair.plain()).containsExactly(2L, 2L);
    }
  }

  private static void openTheTurn(Stage stage) {
    Backstage.enterEngine(stage.domain());
    Twin.on(stage).atomic(() -> {});
  }

  /** It has taken the turn, and has yet to clear up after the one before. */
  private Actor stopATaker(Stage stage) {
    return stopAt(stage, Step.CHANGE_TURN, () -> Twin.on(stage).atomic(() -> {}));
  }

  /** Returns a thread at this step, where the stop strikes as soon as it moves. */
  private Actor stopAt(Stage stage, Step step, Runnable script) {
    Actor actor = stage.actor("stopped", () -> assertThatThrownBy(script::run).isSameAs(death));
    actor.runTo(step).failWith(death);
    return actor;
  }
}
