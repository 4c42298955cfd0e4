package dev.tacit.conformance.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A fork-join pool starts another worker for one that sleeps in a retry. */
class PoolStarvationTest extends Scenario {
  private static final int TASKS = 4;

  private final Box arrived = new Box();

  @Atomic
  private void awaitAll() {
    if (arrived.value < TASKS) {
      Stm.retry();
    }
  }

  @Atomic
  private void awaitAllForADay() {
    if (arrived.value < TASKS) {
      Stm.retryFor(Duration.ofDays(1));
    }
  }

  @Atomic
  private synchronized void awaitAllInAMonitor() {
    awaitAll();
  }

  @Test
  void moreTasksThanWorkersMeetInEveryKindOfWait() {
    for (Runnable waiting :
        List.<Runnable>of(this::awaitAll, this::awaitAllForADay, this::awaitAllInAMonitor)) {
      arrived.set(0);
      ForkJoinPool pool = new ForkJoinPool(1);
      Latch passed = new Latch(TASKS);
      for (int i = 0; i < TASKS; i++) {
        pool.execute(
            () -> {
              arrived.add(1);
              waiting.run();
              passed.signal();
            });
      }
      passed.await();
      pool.shutdown();
      assertThat(arrived.value).isEqualTo(TASKS);
    }
  }

  @Test
  void aPoolThatMayNotGrowStillLetsItsWorkerSleep() {
    ForkJoinPool pool =
        new ForkJoinPool(
            1,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            false,
            1,
            1,
            1,
            null,
            1,
            TimeUnit.SECONDS);
    CompletableFuture<Long> taken = takeIn(pool);
    arrived.set(3);
    assertThat(taken.join()).isEqualTo(3);
    pool.shutdown();
  }

  @Test
  void stoppingThePoolEndsTheWait() {
    ForkJoinPool pool = new ForkJoinPool(1);
    CompletableFuture<Long> taken = takeIn(pool);
    pool.shutdownNow();
    assertThatThrownBy(taken::join).hasCauseInstanceOf(RetryInterruptedException.class);
  }

  private CompletableFuture<Long> takeIn(ForkJoinPool pool) {
    long waits = Stm.stats().waits();
    CompletableFuture<Long> taken = CompletableFuture.supplyAsync(arrived::take, pool);
    Latch.until(() -> Stm.stats().waits() > waits);
    return taken;
  }
}
