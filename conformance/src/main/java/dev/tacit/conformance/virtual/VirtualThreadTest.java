package dev.tacit.conformance.virtual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Many virtual threads on one carrier, in a heap of 256 MB. A wait that pinned it would hang. */
class VirtualThreadTest extends Scenario {
  private final Box counter = new Box();

  static Thread start(Runnable task) {
    try {
      return (Thread)
          Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JDK has no virtual threads", e);
    }
  }

  /**
   * Runs the action while the threads live. What one throws goes to standard error, and so fails.
   */
  private void runVirtual(int threads, IntConsumer task, Runnable meanwhile) throws Exception {

    Thread[] started = new Thread[threads];
    for (int i = 0; i < threads; i++) {
      int index = i;
      started[i] = start(() -> task.accept(index));
    }
    meanwhile.run();
    for (Thread thread : started) {
      thread.join();
    }
  }

  @Test
  void tenThousandContend() throws Exception {
    runVirtual(10_000, thread -> increment(thread % 100 == 0), () -> {});
    assertThat(counter.value).isEqualTo(10_000);
  }

  @Atomic
  private void increment(boolean yielding) {
    counter.value++;
    if (yielding) {
      giveWay();
    }
  }

  @Test
  void tenThousandRetryAndWakeOneAnother() throws Exception {
    Box[] batons = Box.many(10_001);
    long waits = Stm.stats().waits();
    runVirtual(
        10_000,
        thread -> Stm.atomic(() -> batons[thread + 1].value = batons[thread].take() + 1),
        () -> {
          Latch.until(() -> Stm.stats().waits() - waits >= 10_000);
          batons[0].set(1);
        });
    assertThat(batons[10_000].value).isEqualTo(10_001);
  }

  @Test
  void aHundredThousandThatHaveRunATransactionFitTogether() throws Exception {
    Latch allHaveRun = new Latch(100_000);
    long commits = Stm.stats().commits();
    runVirtual(
        100_000,
        thread -> {
          counter.add(1);
          allHaveRun.meet();
        },
        () -> {});
    assertThat(counter.value).isEqualTo(100_000);
    assertThat(Stm.stats().commits() - commits).isEqualTo(100_000);
  }

  @Test
  void tenThousandWhoWaitForATurnLeaveTheCarrierToItsHolder() throws Exception {
    Latch arrived = new Latch(10_000);
    runVirtual(
        10_000,
        thread -> {
          arrived.signal();
          Stm.atomic(
              () -> {
                if (thread == 0) {
                  Stm.irrevocable();
                  arrived.await();
                  for (int i = 0; i < 100; i++) {
                    giveWay();
                  }
                }
                counter.value++;
              });
        },
        () -> {});
    assertThat(counter.value).isEqualTo(10_000);
  }

  @Test
  void anIrrevocableOneThatYieldsGetsTheCarrierBack() throws Exception {
    runVirtual(
        1_000,
        thread ->
            Stm.atomic(
                () -> {
                  if (thread % 10 == 0) {
                    Stm.irrevocable();
                  }
                  increment(thread % 5 == 0);
                }),
        () -> {});
    assertThat(counter.value).isEqualTo(1_000);
  }

  @Test
  void interruptedOnesWhoWaitForATurnLeaveTheCarrierToo() throws Exception {
    Latch arrived = new Latch(10);
    runVirtual(
        10,
        thread -> {
          if (thread > 0) {
            Thread.currentThread().interrupt();
          }
          arrived.signal();
          Stm.atomic(
              () -> {
                if (thread == 0) {
                  Stm.irrevocable();
                  arrived.await();
                }
                counter.value++;
              });
          assertThat(Thread.interrupted()).isEqualTo(thread > 0);
        },
        () -> {});
    assertThat(counter.value).isEqualTo(10);
  }
}
