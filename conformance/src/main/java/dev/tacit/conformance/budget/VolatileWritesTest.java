package dev.tacit.conformance.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Rehearsed;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Worker;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An attempt that runs alone holds its volatile writes back, even once they outgrow the budget. */
class VolatileWritesTest extends Scenario {
  private final List<Flag> flags = Stream.generate(Flag::new).limit(OPTIONS.budget() + 5).toList();
  private final Box box = new Box();

  private static final class Flag {
    volatile long value;
  }

  @BeforeEach
  void needSoloTurns() {
    assumeTrue(SoloTurns.areAllowed(), "the engine allows no turns");
  }

  @Test
  void plainCodeSeesThemOnlyAtTheCommit() {
    Rehearsed writer =
        new Rehearsed(
            trail -> {
              setAll(1);
              trail.pause(() -> probe.note(sum()));
              return sum();
            });
    assertThat(writer.runAlone()).isEqualTo(flags.size());
    assertThat(writer.attempts()).containsExactly("ALONE EXCLUSIVE");
    assertThat(probe.notes()).containsExactly(0L);
    assertThat(sum()).isEqualTo(flags.size());
  }

  @Test
  void theyAreDroppedWithTheWritesMadeInPlace() {
    Rehearsed writer =
        new Rehearsed(
            trail -> {
              box.value++;
              setAll(1);
              trail.noteMove();
              Failure.raise();
              return 0L;
            });
    assertFails(writer::runAlone);
    assertThat(writer.attempts()).containsExactly("ALONE EXCLUSIVE");
    assertThat(Worker.call(box::get).join()).isZero();
    assertThat(sum()).isZero();
  }

  @Test
  void theBlockThatOutgrowsTheBudgetCanBeUndoneAlone() {
    Rehearsed writer =
        new Rehearsed(
            trail -> {
              box.value = 1;
              flags.get(0).value = 5;
              undone(
                  () -> {
                    box.value = 2;
                    setAll(1);
                  });
              return sum();
            });
    assertThat(writer.runAlone()).isEqualTo(5);
    assertThat(writer.attempts()).containsExactly("ALONE EXCLUSIVE");
    assertThat(sum()).isEqualTo(5);
    assertThat(box.value).isEqualTo(1);
  }

  private void setAll(long value) {
    for (Flag flag : flags) {
      flag.value = value;
    }
  }

  private long sum() {
    long sum = 0;
    for (Flag flag : flags) {
      sum += flag.value;
    }
    return sum;
  }
}
