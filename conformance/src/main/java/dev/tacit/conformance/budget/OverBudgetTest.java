package dev.tacit.conformance.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A transaction that outgrows its budget runs alone, and is still revocable. */
class OverBudgetTest extends Scenario {
  private final long[] words = new long[3 * OPTIONS.budget()];
  private final Box box = new Box();

  private void incrementAll() {
    for (int i = 0; i < words.length; i++) {
      words[i]++;
    }
  }

  @Test
  void itRunsAloneButIsNotIrrevocable() {
    long irrevocables = Stm.stats().irrevocables();
    Worker<?> unrelated =
        Stm.atomic(
            () -> {
              incrementAll();
              Worker<?> started = Worker.start(() -> box.add(1));
              Latch.until(() -> started.isDone() || started.isParked());
              probe.note(started.isDone());
              return started;
            });
    unrelated.join();
    assertThat(probe.notes()).as("whether the other had finished").containsExactly(false);
    assertThat(words).containsOnly(1);
    assertThat(Stm.stats().irrevocables()).isEqualTo(irrevocables);
  }

  @Test
  void itRollsBackWholeOrInPart() {
    undone(this::incrementAll);
    Stm.atomic(
        () -> {
          words[0] = 5;
          undone(this::incrementAll);
        });
    assertThat(words[0]).isEqualTo(5);
    assertThat(Arrays.stream(words).sum()).isEqualTo(5);
  }

  @Test
  void itCanRetry() {
    Stm.Body<Long, RuntimeException> body =
        () -> {
          incrementAll();
          return box.take();
        };
    Worker<Long> taker = Worker.call(() -> Stm.atomic(body)).asleep();
    assertThat(Stm.atomic(() -> words[0])).isZero();
    box.set(2);
    assertThat(taker.join()).isEqualTo(2);
    assertThat(words).containsOnly(1);
  }

  @Test
  void largeAndSmallTransactionsMix() {
    Worker.runAll(
        4,
        thread -> {
          for (int i = 0; i < 100; i++) {
            Stm.atomic(this::incrementAll);
            Stm.atomic(() -> box.value += words[0] - words[words.length - 1] + 1);
          }
        });
    assertThat(words).containsOnly(400);
    assertThat(box.value).isEqualTo(400);
  }

  /** One word read again and again is one word, or the spinner would lock its writer out. */
  @Test
  void aBusyWaitDoesNotUseUpTheBudget() {
    Latch spinning = new Latch(1);
    Stm.Action<RuntimeException> spin =
        () -> {
          for (long round = 0; box.value == 0; round++) {
            if (round == 100L * OPTIONS.budget()) {
              spinning.signal();
            }
          }
        };
    Worker<?> spinner = Worker.start(() -> Stm.atomic(spin));
    spinning.await();
    box.set(1);
    spinner.join();
    assertThat(box.value).isEqualTo(1);
  }

  @Test
  void aSynchronizedMethodLetsGoOfItsMonitorEvenOnAWarmThread() {
    Box ready = new Box();
    Worker<?> waiter =
        Worker.start(
            () -> {
              for (int i = 0; i < 5_000; i++) {
                ready.get();
              }
              fillAndAwait(Box.many(100), ready);
            });
    waiter.asleep();
    synchronized (this) {
      ready.set(1);
    }
    waiter.join();
    assertThat(ready.value).isZero();
  }

  @Atomic
  private synchronized void fillAndAwait(Box[] many, Box ready) {
    for (Box each : many) {
      each.value++;
    }
    ready.take();
  }
}
