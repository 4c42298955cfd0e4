package dev.tacit.conformance.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Those who retry in a synchronized method wait on its monitor, and do not poll. */
class IdleMonitorTest extends Scenario {
  private static final int WAITERS = 10;

  private final Box permits = new Box();

  @Atomic
  private synchronized void acquire() {
    if (permits.value == 0) {
      Stm.retry();
    }
    permits.value--;
  }

  @Test
  void eachLooksAtMostTwiceASecond() throws InterruptedException {
    List<Worker<?>> waiters = new ArrayList<>();
    for (int i = 0; i < WAITERS; i++) {
      waiters.add(Worker.start(this::acquire).asleep());
    }
    long start = System.nanoTime();
    long before = looks(waiters);
    Thread.sleep(60);
    long looks = looks(waiters) - before;
    long seconds = 1 + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
    permits.set(WAITERS); // Without the monitor, so another thread has to notify.
    waiters.forEach(Worker::join);
    assertThat(looks).isLessThanOrEqualTo(2 * WAITERS * seconds);
    assertThat(permits.value).isZero();
  }

  private static long looks(List<Worker<?>> waiters) {
    return waiters.stream().mapToLong(Worker::timesParked).sum();
  }

  @Test
  void aCommitDoesNotWaitForTheMonitorOfOneThatItWakes() {
    Worker<?> waiter = Worker.start(this::acquire).asleep();
    synchronized (this) {
      Worker.run(() -> permits.set(1));
    }
    waiter.join();
    assertThat(permits.value).isZero();
  }
}
