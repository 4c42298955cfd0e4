package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** A transaction that retries sleeps until a word that it read changes, and no longer. */
class LostWakeupTest extends Scenario {
  private final Box slot = new Box();
  private final Box other = new Box();

  @Test
  void aWaiterIsRolledBackAndWakesOnTheWrite() {
    Worker<Long> taker = Worker.call(() -> Stm.atomic(() -> ++other.value + slot.take())).asleep();
    assertThat(other.get()).isZero();
    slot.set(10);
    assertThat(taker.join()).isEqualTo(11);
    assertThat(List.of(slot.value, other.value)).containsExactly(0L, 1L);
  }

  @Test
  void theWriteLandsBetweenTheReadAndTheRetry() {
    long taken =
        Stm.atomic(
            () -> {
              if (slot.value == 0) {
                probe.interfere(() -> slot.set(3));
                Stm.retry();
              }
              return slot.value;
            });
    assertThat(taken).isEqualTo(3);
  }

  @Test
  void theWriteLandsBetweenTheRollbackAndTheSleep() {
    long taken =
        Stm.atomic(
            () -> {
              Stm.afterRollback(() -> probe.interfere(() -> slot.set(3)));
              return slot.take();
            });
    assertThat(taken).isEqualTo(3);
  }

  @Test
  void aWordThatWasReadAndThenOverwrittenStillWakes() {
    Stm.Body<Long, RuntimeException> decrement =
        () -> {
          if (--slot.value < 0) {
            Stm.retry();
          }
          return slot.value;
        };
    Worker<Long> waiter = Worker.call(() -> Stm.atomic(decrement)).asleep();
    slot.set(5);
    assertThat(waiter.join()).isEqualTo(4);
  }

  @Test
  void aWaiterIsParkedAndUnrelatedCommitsLeaveItSo() {
    assumeBlocking(); // A nonblocking waiter also looks by itself now and then.
    assumeManyOrecs();
    Stm.Body<Long, RuntimeException> countedTake =
        () -> {
          probe.attempt();
          return slot.take();
        };
    Worker<Long> taker = Worker.call(() -> Stm.atomic(countedTake));
    Thread thread = taker.asleep().thread();
    Latch.until(() -> thread.getState() == Thread.State.WAITING);
    int attempts = probe.attempts();
    for (int i = 0; i < 100; i++) {
      other.add(1);
      assertThat(slot.get()).isZero();
      undone(() -> slot.set(9));
      giveWay();
    }
    assertThat(thread.getState()).isEqualTo(Thread.State.WAITING);
    assertThat(probe.attempts()).isEqualTo(attempts);
    slot.set(1);
    assertThat(taker.join()).isEqualTo(1);
  }

  @Test
  void oneCommitWakesEveryWaiter() {
    Stm.Body<Long, RuntimeException> watch =
        () -> {
          if (slot.value == 0) {
            Stm.retry();
          }
          return slot.value;
        };
    List<Worker<Long>> waiters = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      waiters.add(Worker.call(() -> Stm.atomic(watch)).asleep());
    }
    slot.set(8);
    assertThat(waiters).extracting(Worker::join).containsOnly(8L);
  }

  @Test
  void aWaiterOnAJdkCollectionWakes() {
    Deque<String> queue = new ArrayDeque<>();
    Stm.Body<String, RuntimeException> take =
        () -> {
          if (queue.isEmpty()) {
            Stm.retry();
          }
          return queue.remove();
        };
    Worker<String> taker = Worker.call(() -> Stm.atomic(take)).asleep();
    Stm.atomic(() -> queue.add("item"));
    assertThat(taker.join()).isEqualTo("item");
  }

  @Test
  void aRetryThatCouldNeverWakeIsAnError() {
    assertRefused(() -> Stm.atomic(() -> Stm.retry()), "for ever");
  }

  @Test
  void retryForReturnsOnceTheTimeIsUp() {
    long start = System.nanoTime();
    assertThat(poll(Duration.ofMillis(30))).isZero();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(30_000_000);
    assertThat(other.value).isEqualTo(1);
  }

  @Test
  void retryForWithNoTimeDoesNotWait() {
    assertThat(poll(Duration.ZERO) + poll(Duration.ofSeconds(Long.MIN_VALUE))).isZero();
    assertThat(probe.attempts()).isEqualTo(2);
  }

  @Test
  void retryForWakesEarlyOnTheWrite() {
    Worker<Long> poller = Worker.call(() -> poll(Duration.ofSeconds(Long.MAX_VALUE))).asleep();
    slot.set(6);
    assertThat(poller.join()).isEqualTo(6);
  }

  @Test
  void retryForCountsAllOfOneTransactionsWaits() {
    Worker<Long> poller = Worker.call(() -> poll(Duration.ofMillis(50)));
    while (!poller.isDone()) {
      slot.add(-1);
      LockSupport.parkNanos(1_000_000);
    }
    assertThat(poller.join()).isNotPositive();

    long start = System.nanoTime();
    poll(Duration.ofMillis(10));
    poll(Duration.ofMillis(10));
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(20_000_000);
  }

  @Atomic
  private long poll(Duration limit) {
    probe.attempt();
    other.value++;
    if (slot.value <= 0) {
      Stm.retryFor(limit);
    }
    return slot.value;
  }

  @Test
  void timeBetweenSleepsCountsTowardsTheLimit() {
    Box noise = new Box();
    Stm.atomic(
        () -> {
          probe.note(noise.value);
          Stm.afterRollback(() -> noise.add(1));
          pauseFor(Duration.ofMillis(5));
          Stm.retryFor(Duration.ofMillis(20));
        });
    assertThat(noise.get()).as("attempts of 5 ms, each woken at once").isLessThan(20);
  }

  @NonTransactional
  private static void pauseFor(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    Latch.until(() -> System.nanoTime() - end >= 0);
  }
}
