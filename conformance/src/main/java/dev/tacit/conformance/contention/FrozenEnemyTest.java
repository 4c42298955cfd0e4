package dev.tacit.conformance.contention;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.AbortCause;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A newcomer gets past an enemy that is older, has opened far more, and never moves. */
class FrozenEnemyTest extends Scenario {
  private final Box[] boxes = Box.many(1_000);

  private record Link(Box box, @Nullable Link next) {}

  private void fill(Runnable lastStep) {
    Link chain = null;
    for (Box box : boxes) {
      chain = new Link(box, chain);
    }
    fill(chain, lastStep);
  }

  /** Reads only final fields: by default, a commit that has read other words may hold rivals up. */
  @Atomic
  private static void fill(@Nullable Link chain, Runnable lastStep) {
    for (Link link = chain; link != null; link = link.next) {
      link.box.value = 100;
    }
    lastStep.run();
  }

  private void passAsANewcomer() {
    boxes[500].add(1);
    probe.note(boxes[500].get());
  }

  @Test
  void frozenInItsBody() {
    fill(() -> probe.interfere(this::passAsANewcomer));
    assertThat(probe.notes()).containsExactly(1L);
    assertThat(boxes).extracting(box -> box.value).containsOnly(100L);
  }

  /** An engine that acquires only at commit has no other moment at which to ask its manager. */
  @Test
  void frozenJustBeforeItsCommitTakesEffect() {
    assumeTrue(Boolean.getBoolean("dev.tacit.steps") && !OPTIONS.adaptive(), "needs steps");
    long defeats = Stm.stats().aborts(AbortCause.ENEMY);
    Step.observe(
        step -> {
          if (step == Step.COMMIT) {
            probe.interfere(this::passAsANewcomer);
          }
        });
    try {
      fill(() -> {});
    } finally {
      Step.observe(null);
    }
    assumeFalse(probe.notes().isEmpty(), "the engine marks no steps");
    assertThat(probe.notes()).containsExactly(1L);
    assertThat(Stm.stats().aborts(AbortCause.ENEMY) - defeats).isEqualTo(1);
    assertThat(boxes).extracting(box -> box.value).containsOnly(100L);
  }
}
