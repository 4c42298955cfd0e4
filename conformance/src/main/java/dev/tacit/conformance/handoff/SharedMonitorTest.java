package dev.tacit.conformance.handoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Steps;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.toolkit.Step;
import org.junit.jupiter.api.Test;

/**
 * No plain write under a monitor can slip between a commit's look at those words and its stores.
 */
class SharedMonitorTest extends Scenario {
  private final Box count = new Box();

  @Atomic
  private void increment() {
    synchronized (count) {
      count.value++;
    }
  }

  @Test
  void aCommitStoresUnderTheMonitorThatItWroteUnder() {
    assumeFalse(OPTIONS.adaptive(), "needs writes that are held back");
    count.get(); // A JVM's first transaction rehearses some stores of its own.
    Steps.observing(
        step -> {
          if (step == Step.STORE) {
            probe.note(Thread.holdsLock(count));
          }
        },
        this::increment);
    assertThat(probe.notes()).containsExactly(true);
  }
}
