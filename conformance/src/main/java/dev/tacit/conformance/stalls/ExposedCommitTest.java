package dev.tacit.conformance.stalls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Steps;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import org.junit.jupiter.api.Test;

/** Other commits may wait for one that has validated, so that one must wait for no enemy. */
class ExposedCommitTest extends Scenario {
  private final Box fought = new Box();
  private final Box read = new Box();
  private final Box sum = new Box();

  /** Only an engine that acquires in the body meets this enemy. */
  @Test
  void aThirdCommitsWhileAReaderContendsWithAFrozenWriter() {
    assumeFalse(OPTIONS.adaptive(), "needs the engine");
    Latch opened = new Latch(1);
    Latch end = new Latch(1);
    Stm.Action<RuntimeException> freeze =
        () -> {
          fought.value = 100;
          opened.signal();
          end.await();
        };

    Latch hasRead = new Latch(1);
    Worker<?> writer =
        Worker.start(
            () -> {
              hasRead.await();
              Stm.atomic(freeze);
            });
    Steps.observing(
        step -> {
          if (step == Step.ABORT_ENEMY) {
            probe.interfere(() -> read.set(1));
          }
        },
        () ->
            Stm.atomic(
                () -> {
                  sum.value = fought.value + read.value + 10;
                  hasRead.signal();
                  opened.await();
                }));
    end.signal();
    writer.join();
    assertThat(sum.value).isEqualTo(10 + read.value);
    assertThat(read.value == 1 || !OPTIONS.engine().equals("dstm")).as("met the enemy").isTrue();
  }
}
