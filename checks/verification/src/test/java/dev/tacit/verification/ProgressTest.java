package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A stalled body holds nobody up for long, and a loser gets its turn, in each kind of turn. */
class ProgressTest {
  private final LongRef count = new LongRef(0);
  private int attempts;
  private boolean inBody;

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void bodyStalledInAnOpenTurn(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor stalled = stallInBody(stage.actor("stalled", this::slowIncrement));
      increment();
      stalled.finish();
      assertThat(count.get()).isEqualTo(2);
    }
  }

  @Test
  void bodyStalledInASoloTurn() {
    try (Stage stage = new Stage("adaptive=true")) {
      Backstage.leaveEngine(stage.domain());
      Actor stalled = stallInBody(stage.actor("stalled", this::slowIncrement));
      assertThat(Backstage.turn(stage.domain())).isEqualTo("LEASED");

      finishInTime(stage.actor("rival", this::increment));
      finishInTime(stalled);
      assertThat(count.get()).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void bodyStalledInAPriorityTurn(String setup) {
    try (Stage stage = new Stage(setup + ",maxattempts=1")) {
      Actor stalled = stallInBody(stage.actor("stalled", this::slowIncrement));
      increment();
      stallInBody(stalled);
      assertThat(Backstage.turn(stage.domain())).isEqualTo("LEASED");

      finishInTime(stage.actor("rival", this::increment));
      finishInTime(stalled);
      assertThat(count.get()).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void loserGetsPriorityAfterMaxAttempts(String setup) {
    try (Stage stage = new Stage(setup + ",maxattempts=3")) {
      Actor loser = stallInBody(stage.actor("loser", this::slowIncrement));
      for (int loss = 0; loss < 3; loss++) {
        assertThat(Backstage.turn(stage.domain())).isEqualTo("OPEN");
        increment();
        stallInBody(loser);
      }
      assertThat(Backstage.turn(stage.domain())).isEqualTo("LEASED");

      loser.finish();
      assertThat(attempts).isEqualTo(4);
      assertThat(Backstage.turn(stage.domain())).isEqualTo("OPEN");
    }
  }

  /** Such a read is tried again within its attempt, so it must count as a loss sooner or later. */
  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void readThatIsOvertakenAtEveryLookGetsPriority(String setup) {
    try (Stage stage = new Stage(setup + ",maxattempts=1")) {
      Actor reader = stage.actor("reader", count::get).runTo(Step.CONFIRM);
      for (int look = 0; look < 2_000 && Backstage.turn(stage.domain()).equals("OPEN"); look++) {
        stage.actor("writer", this::increment).finish();
        reader.runTo(Step.CONFIRM);
      }
      assertThat(Backstage.turn(stage.domain())).isEqualTo("LEASED");
      reader.finish();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void irrevocableAttemptRunsAloneAndOnce(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor alone =
          stage.actor(
              "irrevocable",
              () ->
                  Transaction.run(
                      tx -> {
                        Stm.irrevocable();
                        slowIncrement();
                      }));
      stallInBody(alone);
      Actor rival = stage.actor("rival", this::increment);
      assertThat(rival.tryFinish()).isFalse();
      assertThat(rival.position()).isEqualTo(Step.AWAIT_TURN);

      alone.finish();
      rival.finish();
      assertThat(attempts).isEqualTo(1);
      assertThat(count.get()).isEqualTo(2);
    }
  }

  private Actor stallInBody(Actor actor) {
    inBody = false;
    actor.runUntil(step -> inBody);
    assertThat(actor.isDone()).isFalse();
    return actor;
  }

  /**
   * A lease is a matter of time, so this wait is too. The limit only turns a hang into an error.
   */
  private static void finishInTime(Actor actor) {
    long start = System.nanoTime();
    while (!actor.tryFinish()) {
      assertThat(System.nanoTime() - start).isLessThan(TimeUnit.SECONDS.toNanos(60));
    }
  }

  private void increment() {
    Transaction.run(tx -> tx.write(count, tx.read(count) + 1));
  }

  private void slowIncrement() {
    Transaction.run(
        tx -> {
          attempts++;
          tx.write(count, tx.read(count) + 1);
          inBody = true;
          Stage.pause();
        });
  }
}
