package dev.tacit.conformance.stop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Steps;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.JRE;

/** A stop reaches the transaction's caller, undoes it, and leaves nothing for others to wait on. */
@EnabledForJreRange(max = JRE.JAVA_19)
@SuppressWarnings({"deprecation", "removal"})
class StopTest extends Scenario {
  private final Box first = new Box();
  private final Box second = new Box();
  private final Box third = new Box();

  private void stop(Worker<?> victim) {
    victim.thread().stop();
    assertThat(victim.failure()).isInstanceOf(ThreadDeath.class);
  }

  /** The second transaction needs the heap to itself, so it waits for all that is still held. */
  private void assertOthersGoOn() {
    long before = first.get();
    Worker.run(() -> first.add(1));
    Irrevocable.doing(() -> first.value--).join();
    assertThat(first.get()).isEqualTo(before);
  }

  private void assertUndone() {
    assertOthersGoOn();
    assertThat(List.of(first.value, second.value)).containsOnly(0L);
  }

  private void assertEndsIn(Stm.Action<RuntimeException> body) {
    assertThatThrownBy(() -> Stm.atomic(body)).isInstanceOf(ThreadDeath.class);
    assertUndone();
  }

  /** A stop is this throw, at a place that the test cannot choose. */
  private void writeAndBeStopped() {
    first.value++;
    throw new ThreadDeath();
  }

  private void writeAndLoop() {
    for (long round = 1; third.value == 0; round++) {
      second.value = round;
    }
  }

  @Test
  void inABody() {
    assertEndsIn(this::writeAndBeStopped);
  }

  @Test
  void inAnIrrevocableBodyThatLoops() {
    Worker<?> victim = Irrevocable.doing(this::writeAndLoop);
    Latch.until(() -> second.value > 1);
    stop(victim);
    assertUndone();
  }

  @Test
  void inANestedBlockWhoseCallerCatchesEverything() {
    assertEndsIn(
        () -> {
          try {
            Stm.atomic(this::writeAndBeStopped);
          } catch (Throwable swallowed) {
            second.value = -1;
          }
        });
  }

  @Test
  void inAnAttemptThatWouldHaveRunAgain() {
    assertEndsIn(
        () -> {
          second.value = third.value + 1;
          loseAndBeStopped();
        });
  }

  @NonTransactional
  private void loseAndBeStopped() {
    if (probe.attempt() == 1) {
      Worker.run(() -> third.add(1));
      throw new ThreadDeath();
    }
  }

  @Test
  void inARetry() {
    Worker<Long> other = Worker.call(second::take).asleep();
    stop(Worker.call(second::take).asleep());
    assertOthersGoOn();
    second.set(2);
    assertThat(other.join()).isEqualTo(2);
  }

  @Test
  void firstInTheQueueForATurn() {
    List<Worker<?>> behind = new ArrayList<>();
    Irrevocable.during(
        () -> {
          Worker<?> victim = Worker.start(() -> second.add(100)).heldUp();
          behind.add(Worker.start(() -> second.add(1)).heldUp());
          // The JDK may wrap a stop that strikes while the first looks at the holder link its code.
          Latch.until(() -> victim.timesParked() > 25);
          stop(victim);
        });
    behind.forEach(Worker::join);
    assertOthersGoOn();
    assertThat(second.value).isEqualTo(1);
  }

  /**
   * The stopped thread can run another transaction. A commit through the engine is whole or absent,
   * but a stop amid the undoing of writes in place leaves some, as it would under a lock.
   */
  @Test
  @EnabledIfSystemProperty(named = Steps.PROPERTY, matches = "true")
  void atEachStepOfTheRuntime() {
    for (int step = 1; stopAt(step); step++) {
      assertOthersGoOn();
      if (!OPTIONS.adaptive()) {
        assertThat(first.get()).as("after step %d", step).isEqualTo(second.get());
      }
      first.set(0);
      second.set(0);
    }
    assertThat(List.of(first.value, second.value)).containsOnly(1L);
  }

  /** Returns false if the transactions have fewer steps than that. */
  private boolean stopAt(int step) {
    Thread victim = Thread.currentThread();
    AtomicInteger left = new AtomicInteger(step);
    SoloTurns.takeIfAsked();
    try {
      Steps.observing(
          reached -> {
            if (Thread.currentThread() == victim && left.decrementAndGet() == 0) {
              throw new ThreadDeath();
            }
          },
          this::waitAndRaiseBoth);
    } catch (ThreadDeath stop) {
      return true;
    }
    assertThat(left).as("steps to go, as no stop came out").hasPositiveValue();
    return false;
  }

  @Atomic
  private void waitAndRaiseBoth() {
    first.value += third.value + 1;
    Stm.retryFor(Duration.ofMillis(1));
    second.value++;
  }
}
