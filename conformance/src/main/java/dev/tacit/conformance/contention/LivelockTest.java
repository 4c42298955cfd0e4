package dev.tacit.conformance.contention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that invites livelock still gets done, and adds up. */
class LivelockTest extends Scenario {
  /** Scherer and Scott's ArrayCounter: half the threads go up the counters, and half go down. */
  @ParameterizedTest
  @ValueSource(ints = {8, 16})
  void everyThreadOfArrayCounterProgresses(int threads) {
    Box[] counters = Box.many(256);
    Worker.runAll(
        threads,
        thread -> {
          for (int i = 0; i < 20; i++) {
            sweep(counters, thread % 2 == 0, i % 4 == 0);
          }
        });
    assertThat(counters).extracting(counter -> counter.value).containsOnly(threads * 10L);
  }

  /** The yield makes transactions meet half-way even when there are few processors. */
  @Atomic
  private static void sweep(Box[] counters, boolean up, boolean yielding) {
    for (int i = 0; i < counters.length; i++) {
      counters[up ? i : counters.length - 1 - i].value += up ? 2 : -1;
      if (yielding && i == counters.length / 2) {
        giveWay();
      }
    }
  }

  @Test
  void transfersKeepTheTotalThatAuditsSee() {
    Box[] accounts = Box.many(6);
    Box transfers = new Box();
    Worker.runAll(
        6,
        thread -> {
          SplittableRandom random = new SplittableRandom(thread);
          for (int i = 0; i < 1_000; i++) {
            transfer(accounts[random.nextInt(6)], accounts[random.nextInt(6)], i % 64 == 0);
            transfers.add(1);
            if (i % 8 == 0) {
              audit(accounts);
            }
          }
        });
    audit(accounts);
    assertThat(transfers.value).isEqualTo(6_000);
    assertThat(probe.notes()).isEmpty();
  }

  @Atomic
  private static void transfer(Box from, Box to, boolean yielding) {
    from.value--;
    if (yielding) {
      giveWay();
    }
    to.value++;
  }

  @Atomic
  private void audit(Box[] accounts) {
    long total = 0;
    for (Box account : accounts) {
      total += account.value;
    }
    if (total != 0) {
      Stm.afterRollback(() -> probe.note("an audit saw half of a transfer"));
      Failure.raise();
    }
  }

  @Test
  void producersAndConsumersOfOneSlotLoseNoItem() {
    Box slot = new Box();
    Box sum = new Box();
    Worker.runAll(
        4,
        thread -> {
          for (int item = 1; item <= 100; item++) {
            if (thread % 2 == 0) {
              slot.put(item);
            } else {
              sum.add(slot.take());
            }
          }
        });
    assertThat(sum.value).isEqualTo(2 * 5_050);
  }
}
