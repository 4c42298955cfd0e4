package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Alternatives: a branch that retries is undone alone, and its reads still wake. */
class OrElseTest extends Scenario {
  private final Box[] queues = Box.many(3);
  private final Box mark = new Box();

  @Atomic
  private long takeAny() {
    return Stm.orElse(queues[0]::take, () -> Stm.orElse(queues[1]::take, queues[2]::take));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void whenAllRetryAnyOfThemWakes(int filled) {
    Worker<Long> taker = Worker.call(this::takeAny).asleep();
    queues[filled].set(7);
    assertThat(taker.join()).isEqualTo(7);
    assertThat(queues[filled].value).isZero();
  }

  @Test
  void theFirstThatCanRunWins() {
    queues[1].value = 1;
    queues[2].value = 2;
    assertThat(List.of(takeAny(), takeAny())).containsExactly(1L, 2L);
  }

  @Test
  void onlyTheFirstBranchIsUndone() {
    long seen =
        Stm.atomic(
            () -> {
              mark.value = 1;
              return Stm.orElse(() -> ++mark.value + queues[0].take(), () -> mark.value += 10);
            });
    assertThat(List.of(seen, mark.value)).containsOnly(11L);
  }

  @Test
  void outsideATransactionItStartsOne() {
    assertThat(Stm.orElse(queues[0]::take, () -> Stm.inTransaction() ? 1L : 0L)).isEqualTo(1);
  }

  @Test
  void anExceptionIsNotARetry() {
    Stm.Body<Long, RuntimeException> failing =
        () -> {
          mark.value = 1;
          throw new Failure();
        };
    assertFails(() -> Stm.orElse(failing, () -> mark.value = 2));
    assertThat(mark.value).isZero();
  }

  @Test
  void aConflictIsNotARetry() {
    queues[0].value = 1;
    Stm.Body<Long, RuntimeException> disturbed =
        () -> {
          long seen = queues[0].value;
          probe.interfere(() -> queues[0].set(2));
          return seen + queues[0].take();
        };
    assertThat(Stm.orElse(disturbed, () -> -1L)).isEqualTo(4);
  }

  @Test
  void theSecondBranchCommitsOnlyIfTheFirstWouldStillRetry() {
    Stm.Body<Long, RuntimeException> fallback =
        () -> {
          probe.interfere(() -> Stm.atomic(() -> queues[0].value = 5 + mark.value));
          mark.value = -1;
          return -1L;
        };
    assertThat(Stm.orElse(queues[0]::take, fallback)).isEqualTo(5);
    assertThat(mark.value).isZero();
  }

  @Test
  void aTimeLimitInEitherBranchEndsTheWait() {
    Stm.Body<Long, RuntimeException> timeOut =
        () -> {
          Stm.retryFor(Duration.ofMillis(5));
          return -1L;
        };
    assertThat(Stm.orElse(queues[0]::take, timeOut)).isEqualTo(-1);
    assertThat(Stm.orElse(timeOut, queues[0]::take)).isEqualTo(-1);
  }
}
