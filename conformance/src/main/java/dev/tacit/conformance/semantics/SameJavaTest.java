package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A transaction that runs alone gives the results and exceptions of the plain code. */
class SameJavaTest extends Scenario {
  private interface Tally {
    Box box();

    @Atomic
    default void addThenFail() {
      box().value++;
      Failure.raise();
    }
  }

  private final Box box = new Box();

  private static void assertSame(Supplier<Object> code) {
    assertThat(outcome(() -> Stm.atomic(code::get))).isEqualTo(outcome(code));
  }

  private static String outcome(Supplier<Object> code) {
    try {
      return String.valueOf(code.get());
    } catch (RuntimeException e) {
      return e.toString();
    }
  }

  @Test
  void theJvmsOwnExceptions() {
    int[] ints = new int[2];
    Object[] strings = new String[1];
    assertSame(() -> ints[2]);
    assertSame(() -> ints[ints[0] - 1] = 1);
    assertSame(() -> 1 / ints[0]);
    assertSame(() -> new int[ints[0] - 1]);
    assertSame(() -> strings[0] = 1);
    assertSame(() -> (Integer) (Object) ints);
  }

  @Test
  void aNullBaseThrowsAndUndoes() {
    Box[] missing = new Box[1];
    assertThatThrownBy(() -> Stm.atomic(() -> missing[0].value = ++box.value))
        .isInstanceOf(NullPointerException.class);
    assertThat(box.value).isZero();
  }

  @Test
  void narrowWordsKeepTheirSignAndFloatsTheirBits() {
    byte[] bytes = new byte[1];
    char[] chars = new char[1];
    float[] floats = new float[1];
    assertSame(
        () -> {
          bytes[0] = (byte) 0x80;
          chars[0] = '\uffff';
          floats[0] = -0f;
          return bytes[0] + " " + (int) chars[0] + " " + 1 / floats[0];
        });
  }

  @Test
  @SuppressWarnings("ModifyCollectionInEnhancedForLoop") // It must throw in both.
  void collectionsAndStreams() {
    Map<String, Integer> shared = new LinkedHashMap<>();
    assertSame(
        () -> {
          shared.clear();
          Stream.of("b", "a", "b").forEach(word -> shared.merge(word, 1, Integer::sum));
          return shared + " " + shared.keySet().stream().sorted().toList();
        });
    assertSame(
        () -> {
          for (String word : shared.keySet()) {
            shared.put(word + shared.size(), 0);
          }
          return shared;
        });
  }

  @Test
  void aDefaultMethodIsATransactionToo() {
    Tally tally = () -> box;
    assertFails(tally::addThenFail);
    assertThat(box.value).isZero();
  }

  @Test
  void inTransactionTellsInsideFromOutside() {
    Stm.requireAgent();
    assertThat(Stm.inTransaction()).isFalse();
    assertThat(Stm.atomic(() -> Stm.inTransaction())).isTrue();
  }
}
