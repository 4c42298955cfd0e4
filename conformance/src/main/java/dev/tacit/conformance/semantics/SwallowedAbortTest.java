package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.List;
import org.junit.jupiter.api.Test;

/** User code cannot catch an abort, nor cancel one from a {@code finally}. */
class SwallowedAbortTest extends Scenario {
  private final Box box = new Box();
  private final Box handled = new Box();

  private long readAcrossARival() {
    long before = box.value;
    probe.interfere(() -> box.add(1));
    box.value = before + 10;
    return box.get();
  }

  @Test
  void catchThrowableNeverRunsForAConflict() {
    Stm.atomic(
        () -> {
          try {
            readAcrossARival();
          } catch (Throwable swallowed) {
            Stm.afterRollback(() -> probe.note("the handler ran"));
            handled.value++;
          }
        });
    assertThat(List.of(box.value, handled.value)).containsExactly(11L, 0L);
    assertThat(probe.notes()).isEmpty();
  }

  @Test
  void aReturnInFinallyDoesNotCommitADoomedAttempt() {
    assertThat(returnFromFinally()).isEqualTo(11);
    assertThat(box.value).isEqualTo(11);
  }

  @Atomic
  @SuppressWarnings({"finally", "Finally"}) // The bad practice under test.
  private long returnFromFinally() {
    long result = -1;
    try {
      result = readAcrossARival();
    } finally {
      return result;
    }
  }

  @Test
  void aRetryCannotBeCaughtOrWrapped() {
    Stm.Body<Long, RuntimeException> wrapping =
        () -> {
          try {
            return box.take();
          } catch (Error wrapped) {
            throw new IllegalStateException(wrapped);
          }
        };
    Worker<Long> taker = Worker.call(() -> Stm.atomic(wrapping)).asleep();
    box.set(4);
    assertThat(taker.join()).isEqualTo(4);
  }
}
