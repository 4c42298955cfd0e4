package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Stm;
import org.junit.jupiter.api.Test;

/** A transaction that runs alone never conflicts with itself, however its words collide. */
class SelfConflictTest extends Scenario {
  @Test
  void readThenWriteOneWord() {
    Box box = new Box();
    Stm.atomic(
        () -> {
          probe.attempt();
          box.value += 2;
          box.value *= box.value;
        });
    assertThat(box.value).isEqualTo(4);
    assertThat(probe.attempts()).isEqualTo(1);
  }

  /** With {@code orecs=1} all these words are under one orec. */
  @Test
  void writeSeveralWordsAndReadOthers() {
    Box[] boxes = Box.many(3);
    int[] pair = new int[2];
    Stm.atomic(
        () -> {
          probe.attempt();
          boxes[0].value = boxes[2].value + 1;
          boxes[1].value = boxes[0].value + boxes[2].value + 1;
          pair[0] = 3;
          pair[1] += pair[0] + 1;
        });
    assertThat(boxes).extracting(box -> box.value).containsExactly(1L, 2L, 0L);
    assertThat(pair).containsExactly(3, 4);
    assertThat(probe.attempts()).isEqualTo(1);
  }
}
