package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.internal.waiting.Topics;
import dev.tacit.stm.internal.waiting.WaitList;
import dev.tacit.stm.internal.waiting.Waiter;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No wake-up is lost, wherever the write falls in the waiter's way to sleep. */
class WakeUpTest {
  private final LongRef flag = new LongRef(0);
  private final long[] element = new long[1];

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void writeBeforeTheWaiterRegisters(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor waiter = stage.actor("waiter", () -> await(flag)).runTo(Step.REGISTER);
      flag.set(1);
      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void writeAfterTheWaiterHasRolledBack(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor waiter = stage.actor("waiter", () -> await(flag)).runTo(Step.SLEEP);
      assertThat(waiter.tryFinish()).isFalse();
      flag.set(1);
      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void everyStepOfTheWaiterAgainstEveryStepOfTheWriter(String setup) {
    assertThat(sweep(setup, false)).isGreaterThan(10);
    assertThat(sweep(setup, true)).isGreaterThan(10);
  }

  @Test
  void soloCommitWakesASleeper() {
    try (Stage stage = new Stage("adaptive=true")) {
      Actor waiter = stage.actor("waiter", () -> await(flag)).runTo(Step.SLEEP);
      Backstage.leaveEngine(stage.domain());
      flag.set(1);
      assertThat(Backstage.turn(stage.domain())).isEqualTo("FREE");
      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void storeInPlaceWakesASleeper(String setup) {
    try (Stage stage = Stage.takingTurns(setup)) {
      Actor waiter = sleeper(stage, Twin.on(stage), () -> {});
      Twin writer = Twin.on(stage);
      writer.atomic(() -> writer.store(element, 0, 1));

      assertThat(writer.ways()).containsExactly("IDLE", "ALONE", "IDLE");
      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void commitWakesASleeperThatOutgrewItsLogs(String setup) {
    try (Stage stage = Stage.takingTurns(setup + ",budget=2")) {
      Twin twin = Twin.on(stage);
      long[] many = new long[4];
      Runnable outgrow =
          () -> {
            for (int index = 0; index < many.length; index++) {
              twin.store(many, index, 1);
            }
          };
      Actor waiter = sleeper(stage, twin, outgrow);
      assertThat(twin.ways()).endsWith("EXCLUSIVE");
      Twin writer = Twin.on(stage);
      writer.atomic(() -> writer.store(element, 0, 1));

      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @Test
  void opaqueWriteWakesASleeper() {
    try (Stage stage = Stage.takingTurns("")) {
      Actor waiter = sleeper(stage, Twin.on(stage), () -> {});
      Twin.on(stage).atomic(this::writeOpaquely);

      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @Test
  void opaqueWriteThatOutlastsARollbackWakesASleeper() {
    try (Stage stage = Stage.takingTurns("")) {
      Actor waiter = sleeper(stage, Twin.on(stage), () -> {});
      Runnable body =
          () -> {
            writeOpaquely();
            throw new IllegalStateException();
          };
      assertThatIllegalStateException().isThrownBy(() -> Twin.on(stage).atomic(body));

      assertThat(waiter.tryFinish()).as("the waiter wakes").isTrue();
    }
  }

  @Test
  void commitWakesThoseWithAnEarlierTicketAndNoOthers() {
    try (Stage stage = new Stage("")) {
      WaitList waiters = stage.domain().waiters;
      Runnable sleep =
          () -> {
            Waiter waiter = waiters.create(new int[] {7}, new Topics(), null);
            waiters.register(waiter);
            waiter.sleep(Waiter.FOREVER);
          };
      Actor earlier = stage.actor("earlier", sleep).runTo(Step.SLEEP);
      long ticket = waiters.nextTicket();
      Actor later = stage.actor("later", sleep).runTo(Step.SLEEP);
      waiters.wakeReaders(7, ticket);

      assertThat(earlier.tryFinish()).isTrue();
      assertThat(later.tryFinish()).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void interruptOnTheWayToSleep(String setup) {
    try (Stage stage = new Stage(setup)) {
      Runnable script =
          () -> {
            assertThatThrownBy(() -> await(flag)).isInstanceOf(RetryInterruptedException.class);
            assertThat(Thread.interrupted()).isTrue();
          };
      Actor waiter = stage.actor("waiter", script).runTo(Step.REGISTER);
      waiter.interrupt();
      waiter.finish();
    }
  }

  /** Returns a thread that has run the prelude, and sleeps until the element is set. */
  private Actor sleeper(Stage stage, Twin twin, Runnable prelude) {
    Runnable body =
        () -> {
          prelude.run();
          if (twin.load(element, 0) == 0) {
            Stm.retry();
          }
        };
    return stage.actor("waiter", () -> twin.atomic(body)).runTo(Step.SLEEP);
  }

  private void writeOpaquely() {
    Txn.acquire().becomeIrrevocable().noteUnknownWrites();
    element[0] = 1;
  }

  /** Returns the number of schedules. In each, the waiter goes as far as it can before the rest. */
  private static int sweep(String setup, boolean irrevocable) {
    int schedules = 0;
    boolean waiterHasMore = true;
    for (int first = 0; waiterHasMore; first++) {
      boolean writerHasMore = true;
      for (int second = 0; writerHasMore; second++) {
        try (Stage stage = new Stage(setup)) {
          LongRef word = new LongRef(0);
          Actor waiter = stage.actor("waiter", () -> await(word));
          Actor writer = stage.actor("writer", () -> set(word, irrevocable));
          waiterHasMore = waiter.advance(first);
          writerHasMore = writer.advance(second);
          waiter.tryFinish();
          writer.finish();
          waiter.finish();
          schedules++;
        }
      }
    }
    return schedules;
  }

  private static void set(LongRef word, boolean irrevocable) {
    Transaction.run(
        tx -> {
          if (irrevocable) {
            Stm.irrevocable();
          }
          tx.write(word, 1);
        });
  }

  private static void await(LongRef word) {
    Transaction.run(
        tx -> {
          if (tx.read(word) == 0) {
            Stm.retry();
          }
        });
  }
}
