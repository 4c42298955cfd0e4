package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call that cannot be undone happens once, in a transaction that runs alone. */
class SilentEscapeTest extends Scenario {
  private static final int THREADS = 4;
  private static final int CALLS = 25;

  private final Box lines = new Box();
  private final AtomicLong opaque = new AtomicLong();

  @Atomic
  private void append(Path file, boolean fail) throws IOException {
    long number = ++lines.value;
    giveWay();
    Stm.irrevocable();
    Files.writeString(file, number + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    if (fail) {
      Failure.raise();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachCallAppendsOneLineUnderContention(boolean fail, @TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("log");
    long irrevocables = Stm.stats().irrevocables();
    Worker.runAll(
        THREADS,
        thread -> {
          for (int i = 0; i < CALLS; i++) {
            Throwable thrown = catchThrowable(() -> append(file, fail));
            assertThat(fail ? thrown instanceof Failure : thrown == null).as("%s", thrown).isTrue();
            lines.add(0);
          }
        });
    int calls = THREADS * CALLS;
    assertThat(Files.readAllLines(file))
        .isEqualTo(IntStream.rangeClosed(1, calls).mapToObj(n -> "" + (fail ? 1 : n)).toList());
    assertThat(lines.get()).isEqualTo(fail ? 0 : calls);
    assertThat(Stm.stats().irrevocables() - irrevocables).isEqualTo(calls);
  }

  @Test
  void anOpaqueCallGoesIrrevocableFirstAndWarnsOnce() {
    for (int i = 0; i < 3; i++) {
      Stm.atomic(
          () -> {
            long seen = lines.value;
            probe.interfere(() -> lines.add(10));
            opaque.incrementAndGet();
            lines.value = seen + 1;
          });
    }
    assertThat(List.of(opaque.get(), lines.value)).containsExactly(3L, 13L);
    assertThat(takeWarnings())
        .containsOnlyOnce("tacit:")
        .contains("AtomicLong.incrementAndGet", "SilentEscapeTest.java");
  }

  @Test
  void anOpaqueCallSeesEarlierWritesAndOutlivesARollback() throws NoSuchFieldException {
    Field value = Box.class.getField("value");
    Stm.Action<IllegalAccessException> body =
        () -> {
          lines.value = 7;
          Stm.irrevocable();
          opaque.set(value.getLong(lines));
          Failure.raise();
        };
    assertFails(() -> Stm.atomic(body));
    assertThat(List.of(opaque.get(), lines.value)).containsExactly(7L, 0L);
  }

  @Test
  void nobodySeesTheMiddleOfAnIrrevocableTransaction() {
    Worker<Long> reader =
        Stm.atomic(
            () -> {
              Stm.irrevocable();
              lines.value = 1;
              Worker<Long> started = Worker.call(lines::get);
              Latch.until(() -> started.isDone() || started.isParked());
              lines.value = 2;
              return started;
            });
    assertThat(reader.join()).isEqualTo(2);
  }

  @Test
  void retryInAnIrrevocableTransactionIsAnError() {
    Stm.Action<RuntimeException> body =
        () -> {
          lines.value++;
          Stm.irrevocable();
          Stm.retry();
        };
    assertRefused(() -> Stm.atomic(body), "retry", "irrevocable");
    assertThat(lines.get()).isZero();
  }

  @Test
  void anIrrevocableCommitWakesWaiters() {
    Worker<Long> taker = Worker.call(lines::take).asleep();
    Stm.atomic(
        () -> {
          Stm.irrevocable();
          lines.value = 3;
        });
    assertThat(taker.join()).isEqualTo(3);
  }
}
