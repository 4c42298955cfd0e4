package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** Opacity: writers keep two words equal, and no attempt, even a dropped one, sees them differ. */
class InconsistentReadTest extends Scenario {
  private static long firstStatic;
  private static long secondStatic;

  private final Box left = new Box();
  private final Box right = new Box();
  private long firstField;
  private long secondField;

  @Atomic
  private void advance() {
    left.value++;
    right.value++;
  }

  /** Reads one word, lets a writer commit, and reads the other. */
  private void assertNeverDiffer(LongSupplier first, LongSupplier second, Runnable writer) {
    Stm.atomic(
        () -> {
          long before = first.getAsLong();
          probe.interfere(() -> Stm.atomic(writer::run));
          long difference = second.getAsLong() - before;
          Stm.afterRollback(() -> probe.note(difference));
          Stm.afterCommit(() -> probe.note(difference));
        });
    assertThat(probe.notes()).containsOnly(0L);
  }

  @Test
  void fieldsOfTwoObjects() {
    assertNeverDiffer(() -> left.value, () -> right.value, this::advance);
  }

  @Test
  void oneWordReadTwice() {
    assertNeverDiffer(() -> left.value, () -> left.value, this::advance);
  }

  @Test
  void fieldsOfOneObject() {
    assertNeverDiffer(() -> firstField, () -> secondField, () -> secondField = ++firstField);
  }

  @Test
  void staticFields() {
    assertNeverDiffer(() -> firstStatic, () -> secondStatic, () -> secondStatic = ++firstStatic);
  }

  @Test
  void theEndsOfAnArray() {
    int[] array = new int[10_000];
    assertNeverDiffer(() -> array[0], () -> array[9_999], () -> array[9_999] = ++array[0]);
  }

  @Test
  void aListAndItsCount() {
    List<String> list = new ArrayList<>();
    Runnable append =
        () -> {
          list.add("item");
          left.value++;
        };
    assertNeverDiffer(() -> left.value, () -> list.stream().filter("item"::equals).count(), append);
  }

  @Test
  void afterManyOtherReads() {
    Box[] others = Box.many(100);
    LongSupplier leftThenOthers =
        () -> {
          long sum = left.value;
          for (Box other : others) {
            sum += other.value;
          }
          return sum;
        };
    assertNeverDiffer(leftThenOthers, () -> right.value, this::advance);
  }

  @Test
  void whenTheWriterIsIrrevocable() {
    Runnable writer =
        () -> {
          Stm.irrevocable();
          advance();
        };
    assertNeverDiffer(() -> left.value, () -> right.value, writer);
  }

  @Test
  void aReaderThatWouldLoopOrThrowDoesNeither() {
    long seen =
        Stm.atomic(
            () -> {
              long first = left.value;
              probe.interfere(this::advance);
              long second = right.value;
              for (long i = second; i != first; i++) {
                Stm.afterRollback(() -> probe.note("entered the loop"));
                Failure.raise();
              }
              return first + second;
            });
    assertThat(seen).isIn(0L, 2L);
    assertThat(probe.notes()).isEmpty();
  }

  @Test
  void pendingWritesAreHiddenFromOtherTransactions() {
    undone(
        () -> {
          advance();
          probe.interfere(() -> probe.note(left.get() + right.get()));
        });
    assertThat(probe.notes()).containsExactly(0L);
  }

  @Test
  void aTransactionSeesEveryCommitThatEndedBeforeItBegan() {
    for (long round = 1; round <= 20; round++) {
      Worker.run(this::advance);
      assertThat(Stm.atomic(() -> left.value + right.value)).isEqualTo(2 * round);
    }
  }

  @Test
  void underAStreamOfWriters() {
    Worker.runAll(
        4,
        thread -> {
          for (int i = 0; i < 5_000; i++) {
            if (thread % 2 == 0) {
              advance();
            } else {
              compare();
            }
          }
        });
    assertThat(probe.notes()).isEmpty();
    assertThat(left.value).isEqualTo(10_000);
  }

  @Atomic
  private void compare() {
    if (left.value != right.value) {
      Stm.afterRollback(() -> probe.note("a dropped attempt saw them differ"));
      Failure.raise();
    }
  }
}
