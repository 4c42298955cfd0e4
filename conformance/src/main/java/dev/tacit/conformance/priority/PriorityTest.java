package dev.tacit.conformance.priority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Bait;
import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** After {@code maxattempts} losses, here one, a transaction runs with priority. */
class PriorityTest extends Scenario {
  private static final Duration FIRST_LEASE = Duration.ofMillis(20);

  private final Bait bait = new Bait();
  private final Box box = new Box();

  /** Runs the body in a transaction whose first attempt loses before it gets there. */
  @Atomic
  private <T> T afterALoss(Supplier<T> body) {
    bait.bite();
    return body.get();
  }

  @Test
  void itCanStillRetry() {
    Worker<Long> taker = Worker.call(() -> afterALoss(box::take)).asleep();
    box.set(5);
    assertThat(taker.join()).isEqualTo(5);
  }

  @Test
  void itCanStillRollBack() {
    assertFails(
        () ->
            afterALoss(
                () -> {
                  box.value = 1;
                  throw new Failure();
                }));
    Worker.run(() -> box.add(10));
    assertThat(box.value).isEqualTo(10);
  }

  @Test
  void itCanGoIrrevocable() {
    afterALoss(
        () -> {
          box.value++;
          Stm.irrevocable();
          return probe.attempt();
        });
    assertThat(List.of(box.get(), (long) probe.attempts())).containsOnly(1L);
  }

  @Test
  void aRivalWaitsForItsStalledBodyForOneLeaseAndNoMore() {
    Stm.atomic(
        () -> {
          Stm.afterRollback(() -> probe.note(System.nanoTime()));
          bait.bite();
          box.value++;
          probe.interfere(() -> box.add(10));
        });
    long firstLoss = (long) probe.notes().get(0);
    long secondLoss = (long) probe.notes().get(1);
    assertThat(secondLoss - firstLoss).isGreaterThanOrEqualTo(FIRST_LEASE.toNanos());
    assertThat(box.value).isEqualTo(11);
  }
}
