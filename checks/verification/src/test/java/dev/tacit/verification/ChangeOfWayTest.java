package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.QuickBarriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing of one way of running is left over in the next. */
class ChangeOfWayTest {
  private final long[] words = new long[64];

  /** A method too large for a direct twin uses its logged one, whatever the way. */
  @Test
  void loggedTwinHoldsNothingBackInAnAttemptThatRunsAlone() {
    try (Stage stage = Stage.takingTurns("")) {
      Twin twin = Twin.on(stage);
      Backstage.enterEngine(stage.domain());
      twin.atomic(() -> twin.store(words, 0, 1));
      twin.atomic(() -> twin.store(words, 0, 2));
      Backstage.leaveEngine(stage.domain());
      stage.actor("closer", () -> Twin.on(stage).atomic(() -> {})).finish();

      QuickBarriers quick = QuickBarriers.of(stage.domain());
      long address = HeapAccess.element(Address.LONG, 0);
      int hash = System.identityHashCode(words);
      twin.atomic(
          () ->
              assertThat(quick.tryHoldBack(Txn.acquire(), hash, words, address, 3, null))
                  .isFalse());
      assertThat(twin.ways()).endsWith("LOGGED", "IDLE", "ALONE", "IDLE");
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void oversizedAttemptKeepsAVolatileFieldBackUntilItCommits(String setup) {
    try (Stage stage = new Stage(setup + ",budget=2")) {
      Twin twin = Twin.on(stage);
      twin.atomic(
          () -> {
            announceAndOutgrow(twin);
            assertThat(twin.ways()).endsWith("EXCLUSIVE");
            assertThat(words[0]).as("what plain code sees").isZero();
            assertThat(twin.loadVolatile(words, 0)).isEqualTo(1);
          });
      assertThat(words).startsWith(1, 1, 1, 1);
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void irrevocableAttemptStoresAVolatileFieldAndUndoesIt(String setup) {
    try (Stage stage = new Stage(setup + ",budget=2")) {
      Twin twin = Twin.on(stage);
      Runnable body =
          () -> {
            announceAndOutgrow(twin);
            Stm.irrevocable();
            assertThat(words[0]).isEqualTo(1);
            throw new IllegalStateException();
          };
      assertThatIllegalStateException().isThrownBy(() -> twin.atomic(body));
      assertThat(words).containsOnly(0);
    }
  }

  @Test
  void irrevocableThreadDoesNotOvertakeOneThatWaits() {
    try (Stage stage = new Stage("")) {
      Runnable twice =
          () -> {
            Twin twin = Twin.on(stage);
            for (int time = 0; time < 2; time++) {
              twin.atomic(() -> incrementIrrevocably(twin));
            }
          };
      Actor hog = stage.actor("hog", twice).runToHalt();
      Twin other = Twin.on(stage);
      Actor waiter =
          stage.actor(
              "waiter", () -> other.atomic(() -> other.store(words, 1, other.load(words, 0))));
      assertThat(waiter.tryFinish()).isFalse();

      hog.runUntil(step -> Actor.isWait(step) || words[0] == 2);
      assertThat(words[0]).isEqualTo(1);
      stage.finishAll();
      assertThat(words[0]).isEqualTo(2);
    }
  }

  private void incrementIrrevocably(Twin twin) {
    Stm.irrevocable();
    twin.store(words, 0, twin.load(words, 0) + 1);
    Stage.halt();
  }

  private void announceAndOutgrow(Twin twin) {
    twin.storeVolatile(words, 0, 1);
    for (int index = 1; index < 5; index++) {
      twin.store(words, index, 1);
    }
  }
}
