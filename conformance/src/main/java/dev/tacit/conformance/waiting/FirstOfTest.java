package dev.tacit.conformance.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any number of alternatives, in order. */
class FirstOfTest extends Scenario {
  private final Box mark = new Box();

  /** Each marks, and takes from its box. */
  private List<Stm.Body<Long, RuntimeException>> takers(Box[] boxes) {
    List<Stm.Body<Long, RuntimeException>> takers = new ArrayList<>();
    for (Box box : boxes) {
      takers.add(
          () -> {
            mark.value++;
            return box.take();
          });
    }
    return takers;
  }

  @Test
  void theFirstThatCanRunWinsAndThoseBeforeItAreUndone() {
    Box[] boxes = Box.many(5);
    boxes[2].value = 2;
    boxes[4].value = 4;
    assertThat(Stm.firstOf(takers(boxes))).isEqualTo(2);
    assertThat(List.of(mark.value, boxes[4].value)).containsExactly(1L, 4L);
    assertThat(Stm.firstOf(takers(boxes))).isEqualTo(4);
  }

  @Test
  void thousandsNeedNoDeeperStackThanOne() {
    Box[] boxes = Box.many(5_000);
    List<Stm.Body<Long, RuntimeException>> takers = takers(boxes);
    Stm.Body<Long, RuntimeException> depth = FirstOfTest::stackDepth;
    takers.add(depth);
    assertThat(Stm.firstOf(takers)).isCloseTo(Stm.firstOf(List.of(depth)), within(20L));
    assertThat(mark.value).isZero();
  }

  @NonTransactional
  private static long stackDepth() {
    return StackWalker.getInstance().walk(Stream::count);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 500, 999})
  void whenAllRetryAnyOfThemWakes(int filled) {
    Box[] boxes = Box.many(1_000);
    Worker<Long> taker = Worker.call(() -> Stm.firstOf(takers(boxes))).asleep();
    boxes[filled].set(7);
    assertThat(taker.join()).isEqualTo(7);
    assertThat(List.of(mark.value, boxes[filled].value)).containsExactly(1L, 0L);
  }

  @Test
  void outsideATransactionItStartsOneAndInfersItsTypes() {
    boolean inside = Stm.firstOf(List.of(() -> mark.take() < 0, () -> Stm.inTransaction()));
    assertThat(inside).isTrue();
  }

  @Test
  void whenAllRetryInsideAnAlternativeTheNextOfThatRuns() {
    List<Stm.Body<Long, RuntimeException>> inner = takers(Box.many(3));
    long result =
        Stm.atomic(
            () -> {
              mark.value = 10;
              return Stm.orElse(() -> Stm.firstOf(inner), () -> mark.value);
            });
    assertThat(result).isEqualTo(10);
  }

  @Test
  void aCheckedExceptionTriesNoMoreAndUndoesItsAlternative() {
    Stm.Body<Long, IOException> failing =
        () -> {
          mark.value = 1;
          throw new IOException();
        };
    assertThatThrownBy(
            () ->
                Stm.<Long, IOException>firstOf(List.of(mark::take, failing, () -> mark.value = 2)))
        .isInstanceOf(IOException.class);
    assertThat(mark.value).isZero();
  }

  @Test
  void anEmptyListOrANullIsRefusedBeforeAnythingRuns() {
    assertThatThrownBy(() -> Stm.firstOf(List.of()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("at least one");
    List<Stm.Body<Integer, RuntimeException>> holed = Arrays.asList(probe::attempt, null);
    assertThatThrownBy(() -> Stm.firstOf(holed)).isInstanceOf(NullPointerException.class);
    assertThat(probe.attempts()).isZero();
  }
}
