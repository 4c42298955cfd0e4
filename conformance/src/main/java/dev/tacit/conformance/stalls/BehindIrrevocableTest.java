package dev.tacit.conformance.stalls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.toolkit.Step;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Interrupts and time limits hold for a transaction that cannot start. */
class BehindIrrevocableTest extends Scenario {
  private final Box box = new Box();

  /** Runs code that an interrupt must end, and tells whether the flag is then still set. */
  private static Worker<Boolean> toBeInterrupted(Runnable code) {
    return Worker.call(
        () -> {
          assertThatThrownBy(code::run).isInstanceOf(RetryInterruptedException.class);
          return Thread.interrupted();
        });
  }

  private static void interrupt(Worker<Boolean> worker) {
    worker.thread().interrupt();
    assertThat(worker.join()).as("the flag").isTrue();
  }

  @Atomic
  private synchronized void addInAMonitor() {
    box.value++;
  }

  @Atomic
  private long poll(Duration limit) {
    if (box.value == 0) {
      Stm.retryFor(limit);
    }
    return box.value;
  }

  @Test
  void anInterruptEndsEveryKindOfWait() {
    Worker<Boolean> sleeper = toBeInterrupted(box::take).asleep();
    Irrevocable.during(
        () -> {
          interrupt(sleeper);
          interrupt(toBeInterrupted(() -> box.add(1)).heldUp());
          interrupt(toBeInterrupted(this::addInAMonitor).heldUp());
          interrupt(toBeInterrupted(() -> Transaction.run(tx -> {})).heldUp());
        });
    assertThat(box.get()).isZero();
  }

  @Test
  void aFlagThatWasSetBeforeDoesNotKeepACleanUpFromRunning() {
    Latch started = new Latch(1);
    Worker<?> holder = Irrevocable.doing(() -> sleepAfter(started, 120));
    Worker<Boolean> cleaner =
        Worker.call(
                () -> {
                  Thread.currentThread().interrupt();
                  box.add(1);
                  return Thread.interrupted();
                })
            .heldUp();
    started.signal();
    holder.join();
    assertThat(cleaner.join()).as("the flag").isTrue();
    assertThat(box.value).isEqualTo(1);
  }

  private static void sleepAfter(Latch latch, long millis) throws InterruptedException {
    latch.await();
    Thread.sleep(millis);
  }

  @Test
  void aTimeOutThatIsALittleLateStillRunsItsBranch() {
    assertThat(timeOutBehindOne(Worker::heldUp).join()).isZero();
  }

  @Test
  void aTimeOutWhoseBranchCannotRunThrowsAndNamesTheHolder() {
    assertThat(timeOutBehindOne(Worker::failure).failure())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("Stm.retryFor", Irrevocable.THREAD, "Latch.await");
    assertThat(poll(Duration.ofMillis(1))).isZero();
  }

  /** Keeps a poller in its sleep until another transaction is irrevocable. */
  private Worker<Long> timeOutBehindOne(Consumer<Worker<Long>> meanwhile) {
    Latch sleeping = new Latch(1);
    Latch held = new Latch(1);
    Step.observe(
        step -> {
          if (step == Step.SLEEP) {
            sleeping.signal();
            held.await();
          }
        });
    try {
      Worker<Long> poller = Worker.call(() -> pollUntilAsleep(sleeping));
      sleeping.await();
      Irrevocable.during(
          () -> {
            held.signal();
            meanwhile.accept(poller);
          });
      return poller;
    } finally {
      Step.observe(null);
    }
  }

  /** A short limit may be over before the sleep begins. */
  private long pollUntilAsleep(Latch sleeping) {
    long polled;
    do {
      polled = poll(Duration.ofMillis(5));
    } while (!sleeping.isOpen());
    return polled;
  }
}
