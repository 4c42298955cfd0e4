package dev.tacit.conformance.spin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Bait;
import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/**
 * The livelocks of Tian, Nagarajan and Gupta that a writer can end: a transaction spins on a word
 * that another must write. Under {@code maxattempts=1} the spinner has priority.
 */
class BusyWaitTest extends Scenario {
  private final Box word = new Box();
  private final Box work = new Box();
  private final Latch spinning = new Latch(1);

  /** Starts the transaction, makes it lose once, and returns when it is about to spin. */
  private Worker<?> startSpinner(Runnable spin) {
    Bait bait = new Bait();
    Worker<?> spinner =
        Worker.start(
            () ->
                Stm.atomic(
                    () -> {
                      bait.bite();
                      spinning.signal();
                      spin.run();
                    }));
    Latch.until(() -> spinning.isOpen() || spinner.isDone());
    return spinner;
  }

  private void spinUntil(long value) {
    while (word.value != value) {
      Thread.onSpinWait();
    }
  }

  @Test
  void aFlag() {
    Worker<?> spinner =
        startSpinner(
            () -> {
              spinUntil(1);
              work.value *= 2;
            });
    work.set(21);
    word.set(1);
    spinner.join();
    assertThat(work.value).isEqualTo(42);
  }

  @Test
  void aFlagInALoopThatCounts() {
    Worker<?> spinner =
        startSpinner(
            () -> {
              long rounds = 1;
              while (word.value == 0) {
                rounds++;
              }
              work.value = rounds;
            });
    word.set(1);
    spinner.join();
    assertThat(work.value).as("rounds of the attempt that committed").isEqualTo(1);
  }

  @Test
  void aFlagAmongMoreLoadsThanTheDetectorWatches() {
    Box[] flags = Box.many(40);
    Worker<?> spinner =
        startSpinner(
            () -> {
              int next = 0;
              while (flags[next].value == 0) {
                next = (next + 1) % flags.length;
              }
              work.value = next;
            });
    flags[33].set(1);
    spinner.join();
    assertThat(work.value).isEqualTo(33);
  }

  @Test
  void aTestAndTestAndSetLock() {
    word.set(1);
    Worker<?> spinner = startSpinner(this::lock);
    word.set(0);
    spinner.join();
    word.set(0);
    Worker.runAll(
        3,
        thread -> {
          for (int i = 0; i < 10; i++) {
            lock();
            long seen = work.get();
            giveWay();
            work.set(seen + 1);
            word.set(0);
          }
        });
    assertThat(work.value).isEqualTo(30);
  }

  @Atomic
  private void lock() {
    spinUntil(0);
    word.value = 1;
  }

  @Test
  void aBarrierWhoseSpinIsATransactionOfItsOwn() {
    word.add(1);
    Worker<?> spinner = startSpinner(() -> spinUntil(3));
    Worker.runAll(
        2,
        thread -> {
          word.add(1);
          Stm.atomic(() -> spinUntil(3));
        });
    spinner.join();
    assertThat(word.value).isEqualTo(3);
  }

  @Test
  void aLongFiniteLoopThatRereadsAWordFinishesBesideAWriter() {
    assumeBlocking();
    Worker<?> looper =
        startSpinner(
            () -> {
              long sum = 0;
              for (int i = 0; i < 1_000_000; i++) {
                sum += word.value;
              }
              work.value = sum - 1_000_000 * word.value + 1;
            });
    while (!looper.isDone()) {
      word.add(1);
      LockSupport.parkNanos(200_000);
    }
    looper.join();
    assertThat(work.value).isEqualTo(1);
  }

  @Test
  void aRerunThatIsToBecomeIrrevocableLetsItsWriterIn() {
    word.set(1);
    Worker<?> spinner =
        Worker.start(
            () ->
                Stm.atomic(
                    () -> {
                      if (probe.attempt() > 1) {
                        spinning.signal();
                      }
                      spinUntil(1);
                      probe.interfere(() -> word.set(0));
                      Stm.irrevocable();
                      work.value++;
                    }));
    spinning.await();
    word.set(1);
    spinner.join();
    assertThat(work.get()).isEqualTo(1);
  }
}
