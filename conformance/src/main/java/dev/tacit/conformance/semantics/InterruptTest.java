package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An interrupt ends a wait in retry, and disturbs nothing else. */
class InterruptTest extends Scenario {
  private final Box slot = new Box();
  private final Box mark = new Box();

  @Atomic
  private void waitForEver() {
    mark.value++;
    slot.take();
  }

  @Atomic
  private void waitForADay() {
    mark.value++;
    Stm.retryFor(Duration.ofDays(1));
  }

  @Atomic
  private synchronized void waitInAMonitor() {
    waitForEver();
  }

  private void assertInterrupted(Runnable waiting) {
    assertThatThrownBy(waiting::run).isInstanceOf(RetryInterruptedException.class);
    assertThat(Thread.interrupted()).as("the flag").isTrue();
    assertThat(mark.get()).isZero();
  }

  @Test
  void itEndsEveryKindOfWait() {
    for (Runnable waiting :
        List.<Runnable>of(this::waitForEver, this::waitForADay, this::waitInAMonitor)) {
      Worker<?> waiter = Worker.start(() -> assertInterrupted(waiting)).asleep();
      waiter.thread().interrupt();
      waiter.join();
    }
  }

  @Test
  void aFlagSetBeforehandCountsToo() {
    Thread.currentThread().interrupt();
    assertInterrupted(this::waitForEver);
  }

  @Test
  void aHandlerInsideTheTransactionDoesNotSeeIt() {
    Thread.currentThread().interrupt();
    assertInterrupted(
        () ->
            Stm.atomic(
                () -> {
                  try {
                    waitForEver();
                  } catch (RuntimeException tooEarly) {
                    mark.value = -1;
                  }
                }));
  }

  @Test
  void transactionsThatDoNotRetryCommitAndKeepTheFlag() {
    Worker.runAll(
        4,
        thread -> {
          Thread.currentThread().interrupt();
          for (int i = 0; i < 500; i++) {
            mark.add(1);
          }
          assertThat(Thread.interrupted()).isTrue();
        });
    assertThat(mark.value).isEqualTo(2_000);
  }
}
