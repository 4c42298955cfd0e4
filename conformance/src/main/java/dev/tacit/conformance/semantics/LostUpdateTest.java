package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import org.junit.jupiter.api.Test;

/** A rival commits between a read and the write that depends on it. */
class LostUpdateTest extends Scenario {
  private final Box counter = new Box();
  private final Box outer = new Box();

  @Atomic
  private void increment() {
    long seen = counter.value;
    probe.interfere(() -> counter.add(10));
    counter.value = seen + 1;
  }

  @Test
  void theLoserRunsAgain() {
    increment();
    assertThat(counter.value).isEqualTo(11);
  }

  @Test
  void aConflictInANestedCallRestartsTheOutermost() {
    Stm.atomic(
        () -> {
          probe.attempt();
          outer.value++;
          increment();
          outer.value += counter.value;
        });
    assertThat(counter.value).isEqualTo(11);
    assertThat(outer.value).isEqualTo(12);
    assertThat(probe.attempts()).isGreaterThan(1);
  }

  @Test
  void aRivalCommitsAfterTheWrite() {
    Stm.atomic(
        () -> {
          counter.value++;
          probe.interfere(() -> counter.add(10));
        });
    assertThat(counter.value).isEqualTo(11);
  }

  @Test
  void goingIrrevocableChecksEarlierReads() {
    Stm.atomic(
        () -> {
          long seen = counter.value;
          probe.interfere(() -> counter.add(10));
          Stm.irrevocable();
          counter.value = seen + 1;
        });
    assertThat(counter.value).isEqualTo(11);
  }

  @Test
  void aWriteLeavesItsNeighboursAlone() {
    byte[] bytes = new byte[4];
    Stm.atomic(
        () -> {
          bytes[1] = 1;
          probe.interfere(() -> Stm.atomic(() -> bytes[2] = 2));
          probe.note("written");
        });
    assertThat(bytes).containsExactly(0, 1, 2, 0);
  }

  @Test
  void aPlainWriteToAnotherWordOfTheObjectIsNoRace() {
    long[] words = new long[2];
    Stm.atomic(
        () -> {
          words[0] = 1;
          probe.interfere(() -> words[1] = 2);
        });
    assertThat(words).containsExactly(1, 2);
  }
}
