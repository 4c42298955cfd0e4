package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A long redo log takes the store of the value that an element has for a read of it. */
class UnchangedStoreTest {
  private static final int LONG_LOG = 1024;
  private static final int STEPS = 10 * LONG_LOG;

  private final long[] ballast = new long[LONG_LOG];
  private final long[] words = new long[100];

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void onlyALongLogLeavesItOut(String setup) {
    try (Stage stage = new Stage(setup, STEPS)) {
      Twin twin = Twin.on(stage);
      twin.atomic(
          () -> {
            twin.store(words, 0, 0);
            assertThat(Txn.acquire().redo.size()).isEqualTo(1);
            lengthenLog(twin);
            twin.store(words, 1, 0);
            twin.store(words, 2, 7);
            assertThat(Txn.acquire().redo.size()).isEqualTo(LONG_LOG + 2);
          });
      assertThat(words).startsWith(0, 0, 7);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void itReplacesTheAttemptsOwnEarlierStore(String setup) {
    try (Stage stage = new Stage(setup, STEPS)) {
      Twin twin = Twin.on(stage);
      twin.atomic(
          () -> {
            lengthenLog(twin);
            twin.store(words, 0, 7);
            twin.store(words, 0, 0);
          });
      assertThat(words[0]).isZero();
    }
  }

  /** The rival commits while the clearer is halted, so its store must not last. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void itReplacesTheStoreOfARivalThatCommitsFirst(String setup) {
    try (Stage stage = new Stage(setup + ",manager=aggressive", STEPS)) {
      AtomicBoolean hasHalted = new AtomicBoolean();
      Actor clearer =
          stage.actor(
              "clearer",
              () -> {
                Twin twin = Twin.on(stage);
                twin.atomic(
                    () -> {
                      lengthenLog(twin);
                      twin.store(words, 0, 0);
                      if (!hasHalted.getAndSet(true)) {
                        Stage.halt();
                      }
                    });
              });
      clearer.runToHalt();
      Twin rival = Twin.on(stage);
      rival.atomic(() -> rival.store(words, 0, 7));
      assertThat(ballast).containsOnly(0);
      clearer.finish();
      assertThat(ballast).containsOnly(1);
      assertThat(words[0]).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void itWakesASleeper(String setup) {
    try (Stage stage = new Stage(setup, STEPS)) {
      AtomicBoolean isReady = new AtomicBoolean();
      Actor sleeper =
          stage.actor(
              "sleeper",
              () -> {
                Twin twin = Twin.on(stage);
                twin.atomic(
                    () -> {
                      if (twin.load(words, 0) == 0 && !isReady.get()) {
                        Stm.retry();
                      }
                    });
              });
      sleeper.runTo(Step.SLEEP);
      isReady.set(true);
      Twin twin = Twin.on(stage);
      twin.atomic(
          () -> {
            lengthenLog(twin);
            twin.store(words, 0, 0);
          });
      assertThat(sleeper.tryFinish()).as("the sleeper wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void aNestedSnapshotRefusesIt(String setup) {
    try (Stage stage = new Stage(setup, STEPS)) {
      Twin twin = Twin.on(stage);
      twin.atomic(
          () -> {
            lengthenLog(twin);
            assertThatThrownBy(() -> twin.snapshot(() -> twin.store(words, 0, 0)))
                .hasMessageContaining("A snapshot cannot write");
          });
    }
  }

  private void lengthenLog(Twin twin) {
    for (int index = 0; index < LONG_LOG; index++) {
      twin.store(ballast, index, 1);
    }
  }
}
