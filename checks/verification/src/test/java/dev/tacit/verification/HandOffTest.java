package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Once plain code has been handed a word, no transaction stores to it or acts on what it holds. */
class HandOffTest {
  private final Box box = new Box();

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void privatizerAwaitsAnEarlierCommit(String setup) {
    for (Step stall : List.of(Step.COMMIT, Step.WRITE_BACK, Step.STORE)) {
      try (Stage stage = new Stage(setup)) {
        Box own = new Box();
        Actor writer = stage.actor("writer", own::increment).runTo(stall);
        Actor taker = stage.actor("taker", own::take);
        assertThat(taker.tryFinish()).as("returns with the %s", writer).isFalse();

        writer.finish();
        taker.finish();
        assertThat(own.plainCount()).isEqualTo(1);
      }
    }
  }

  /** The taker waits before it stores, so not even a plain load of its flag can tell of it. */
  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void nobodyLearnsOfTheHandOffWhileAnEarlierCommitCanStore(String setup) {
    try (Stage stage = new Stage(setup)) {
      stage.actor("writer", box::increment).runTo(Step.STORE);
      assertThat(stage.actor("taker", box::take).tryFinish()).isFalse();
      assertThat(box.isPlainlyTaken()).isFalse();
      stage.actor("proxy", () -> assertThat(box.isTaken()).isFalse()).finish();
      stage.finishAll();
      assertThat(box.isPlainlyTaken()).isTrue();
      assertThat(box.plainCount()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void commitThatWritesNothingAnEarlierOneReadDoesNotAwaitIt(String setup) {
    try (Stage stage = new Stage(setup)) {
      stage.actor("writer", box::increment).runTo(Step.STORE);
      assertThat(stage.actor("bystander", () -> box.writeBeside(1)).tryFinish()).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void irrevocableAttemptAwaitsAnEarlierCommit(String setup) {
    try (Stage stage = new Stage(setup)) {
      stage.actor("writer", box::increment).runTo(Step.STORE);
      Actor alone =
          stage.actor(
              "irrevocable",
              () ->
                  Transaction.run(
                      tx -> {
                        Stm.irrevocable();
                        assertThat(box.plainCount()).isEqualTo(1);
                      }));

      assertThat(alone.tryFinish()).isFalse();
      stage.finishAll();
    }
  }

  @Test
  void privatizerAwaitsASoloCommit() {
    try (Stage stage = new Stage("adaptive=true")) {
      Backstage.leaveEngine(stage.domain());
      stage.actor("writer", box::increment).runTo(Step.STORE);
      assertThat(Backstage.turn(stage.domain())).isEqualTo("HELD");

      assertThat(stage.actor("taker", box::take).tryFinish()).isFalse();
      stage.finishAll();
      assertThat(box.plainCount()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void doomedReaderOfAPrivateWordNeitherCommitsNorThrowsNorGoesIrrevocable(String setup) {
    List<String> acts = new ArrayList<>();
    List<Consumer<Transaction>> reactions =
        List.of(
            tx -> Stm.afterCommit(() -> acts.add("commit")),
            tx -> {
              throw new IllegalStateException("an impossible value");
            },
            tx -> {
              Stm.irrevocable();
              acts.add("irrevocable");
            });
    for (Consumer<Transaction> reaction : reactions) {
      readWhilePlainCodeWrites(setup, reaction);
    }
    assertThat(acts).isEmpty();
  }

  private static void readWhilePlainCodeWrites(String setup, Consumer<Transaction> reaction) {
    LongRef taken = new LongRef(0);
    long[] data = new long[1];
    boolean[] hasChecked = {false};
    try (Stage stage = new Stage(setup)) {
      Actor reader =
          stage.actor(
              "reader",
              () ->
                  Transaction.run(
                      tx -> {
                        if (tx.read(taken) == 0) {
                          hasChecked[0] = true;
                          Stage.pause();
                          if (tx.read(data, 0) != 0) {
                            reaction.accept(tx);
                          }
                        }
                      }));
      reader.runUntil(step -> hasChecked[0]);
      taken.set(1);
      data[0] = 1;
      reader.finish();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void quiesceAwaitsARobbedCommitter(String setup) {
    try (Stage stage = new Stage(setup + ",orecs=1")) {
      Actor writer = stage.actor("writer", box::increment).runTo(Step.STORE);
      box.take();
      Actor quiescer = stage.actor("quiescer", Stm::quiesce);
      assertThat(quiescer.tryFinish()).isFalse();

      writer.finish();
      quiescer.finish();
      assertThat(box.plainCount()).isEqualTo(1);
    }
  }

  /** Each bystander commits under the same record before the last has left it, and stalls. */
  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void quiesceOutlastsThoseWhoInheritAnEarlierCommitsWords(String setup) {
    try (Stage stage = new Stage(setup + ",orecs=1")) {
      Actor last = stage.actor("writer", box::increment).runTo(Step.STORE);
      box.take();
      Actor quiescer = stage.actor("quiescer", Stm::quiesce);
      for (int round = 1; round <= 8 && !quiescer.tryFinish(); round++) {
        long value = round;
        Actor next = stage.actor("bystander " + round, () -> box.writeBeside(value));
        next.runUntil(step -> step == Step.UNLINK || Actor.isWait(step));
        last.finish();
        last = next;
      }
      if (!quiescer.isDone()) {
        last.tryFinish();
        quiescer.finish();
      }

      box.setPlainCount(100);
      box.writeBeside(0);
      stage.finishAll();
      assertThat(box.plainCount()).isEqualTo(100);
    }
  }

  @Test
  void quiesceInATransactionIsAnError() {
    try (Stage stage = new Stage("")) {
      assertThatIllegalStateException().isThrownBy(() -> Transaction.run(tx -> Stm.quiesce()));
      assertThat(stage.domain().stats().commits()).isZero();
    }
  }
}
