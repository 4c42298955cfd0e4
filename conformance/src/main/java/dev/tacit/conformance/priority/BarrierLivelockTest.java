package dev.tacit.conformance.priority;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import org.junit.jupiter.api.Test;

/** A barrier wholly inside one transaction can never open, so it is reported. */
class BarrierLivelockTest extends Scenario {
  private int arrived;
  private int waiting;
  private boolean sense;

  @Atomic
  private void counterBarrier(int parties) {
    arrived++;
    while (arrived < parties) {
      Thread.onSpinWait();
    }
  }

  @Atomic
  private void senseBarrier(int parties) {
    if (sense) {
      return;
    }
    if (++waiting == parties) {
      sense = true;
    }
    while (!sense) {
      Thread.onSpinWait();
    }
  }

  /**
   * A spin on a word that the transaction wrote is an error. One on another word gets a warning,
   * since someone may yet write it. Each report takes two seconds, so they run side by side.
   */
  @Test
  void withItsFieldAndLine() {
    Worker<?> warned = Worker.start(() -> senseBarrier(2));
    Worker.runAll(
        2,
        party ->
            assertThatThrownBy(() -> counterBarrier(2))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("BarrierLivelockTest.arrived")
                .hasMessageFindingMatch("counterBarrier\\(BarrierLivelockTest.java:\\d+\\)"));
    assertThat(arrived).isZero();

    StringBuilder warning = new StringBuilder();
    Latch.until(() -> warning.append(takeWarnings()).indexOf("\n") >= 0);
    assertThat(warning)
        .contains("BarrierLivelockTest.sense ")
        .containsPattern("senseBarrier\\(BarrierLivelockTest.java:\\d+\\)");
    Stm.atomic(() -> sense = true);
    warned.join();
    assertThat(waiting).isZero();
  }
}
