package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs of any size. One whose cost were quadratic would not finish a million words. */
class LargeTransactionTest extends Scenario {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 9, 65, 1_025, 70_000})
  void elementsOfOneArrayReadBack(int words) {
    assertReadsBack(new int[words]);
  }

  @Test
  void aMillionWordsReadBackInLinearMemory() {
    long tenth = bytesToReadBack(new int[100_000]);
    assertThat(bytesToReadBack(new int[1_000_000])).isLessThan(30 * tenth);
  }

  private long bytesToReadBack(int[] array) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    assertReadsBack(array);
    return threads.getCurrentThreadAllocatedBytes() - before + 4L * array.length;
  }

  private void assertReadsBack(int[] array) {
    assertThat(fillAndCountWrong(array)).isZero();
    assertThat(countWrong(array)).isZero();
  }

  @Atomic
  private static int fillAndCountWrong(int[] array) {
    for (int i = 0; i < array.length; i++) {
      array[i] = ~i;
    }
    return countWrong(array);
  }

  private static int countWrong(int[] array) {
    int wrong = 0;
    for (int i = 0; i < array.length; i++) {
      wrong += array[i] == ~i ? 0 : 1;
    }
    return wrong;
  }

  /** One offset in many objects, and offsets a power of two apart, collide under a weak hash. */
  @Test
  void collidingWordsReadBack() {
    Box[] boxes = Box.many(4_096);
    byte[] strided = new byte[boxes.length * 256];
    long sum =
        Stm.atomic(
            () -> {
              for (int i = 0; i < boxes.length; i++) {
                boxes[i].value = i;
                strided[i * 256] = (byte) i;
              }
              long matches = 0;
              for (int i = 0; i < boxes.length; i++) {
                matches += boxes[i].value == i && strided[i * 256] == (byte) i ? 1 : 0;
              }
              return matches;
            });
    assertThat(sum).isEqualTo(boxes.length);
    assertThat(boxes[4_095].value).isEqualTo(4_095);
  }

  @Test
  void equalObjectsAreDifferentWords() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    Stm.atomic(() -> first.add("a") && second.add("b"));
    assertThat(List.of(first, second)).containsExactly(List.of("a"), List.of("b"));
  }

  @Test
  void aLargeTransactionIsUndone() {
    int[] array = new int[70_000];
    undone(() -> fillAndCountWrong(array));
    assertThat(Arrays.stream(array).allMatch(value -> value == 0)).isTrue();
  }
}
