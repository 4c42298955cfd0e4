package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closed nesting: an inner block is undone alone, and commits only with the outermost. */
class NestingTest extends Scenario {
  private final Box first = new Box();
  private final Box second = new Box();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInnerBlockIsUndoneAlone(boolean irrevocable) {
    long seen =
        Stm.atomic(
            () -> {
              first.value = 1;
              undone(
                  () -> {
                    first.value = 2;
                    if (irrevocable) {
                      Stm.irrevocable();
                    }
                    second.value = 2;
                  });
              return 10 * first.value + second.value;
            });
    assertThat(List.of(seen, first.value, second.value)).containsExactly(10L, 1L, 0L);
  }

  @Test
  void anInnerBlockThatReturnedIsUndoneWithTheOuter() {
    undone(() -> first.add(1));
    Stm.atomic(() -> undone(() -> second.add(1)));
    assertThat(List.of(first.value, second.value)).containsOnly(0L);
  }

  @Test
  void anInnerBlockThatReturnedIsStillHidden() {
    Stm.atomic(
        () -> {
          first.add(1);
          probe.interfere(() -> probe.note(first.get()));
        });
    assertThat(probe.notes()).containsExactly(0L);
    assertThat(first.value).isEqualTo(1);
  }

  @Test
  void anObjectThatAnOuterBlockMadeIsRestored() {
    List<Integer> list =
        Stm.atomic(
            () -> {
              List<Integer> fresh = new ArrayList<>(List.of(1, 2));
              undone(fresh::clear);
              undone(() -> fresh.add(0, 9));
              fresh.add(3);
              return fresh;
            });
    assertThat(list).containsExactly(1, 2, 3);
  }

  @Test
  void whatAnUndoneBlockReadStillCounts() {
    Stm.atomic(
        () -> {
          boolean wasEmpty = false;
          try {
            requireFirst();
          } catch (Failure empty) {
            wasEmpty = true;
          }
          probe.interfere(() -> Stm.atomic(() -> first.value = 1 + second.value));
          second.value = wasEmpty ? -1 : 7;
        });
    assertThat(List.of(first.value, second.value)).containsExactly(1L, 7L);
  }

  @Atomic
  private void requireFirst() {
    if (first.value == 0) {
      Failure.raise();
    }
  }

  @Test
  void eachOfManyLevelsIsUndoneToItsOwnStart() {
    assertThat(countRestoredLevels(200)).isEqualTo(200);
    assertThat(first.value).isEqualTo(200);
  }

  @Atomic
  private int countRestoredLevels(int level) {
    if (level == 0) {
      return 0;
    }
    long expected = ++first.value;
    undone(() -> first.add(1_000));
    return (first.value == expected ? 1 : 0) + countRestoredLevels(level - 1);
  }

  @Test
  void aCopyableObjectMadeInTheBlockIsStillCopiedOnce() {
    long[] initial = {0};
    long total =
        Stm.atomic(
            () ->
                Transaction.call(
                    tx -> {
                      TxObject<long[]> object = new TxObject<>(initial, long[]::clone);
                      long[] version = tx.openWrite(object);
                      tx.openWrite(object)[0] += 1;
                      Transaction.run(inner -> inner.openWrite(object)[0] += 2);
                      version[0] += 4;
                      return tx.openRead(object)[0];
                    }));
    assertThat(total).isEqualTo(7);
    assertThat(initial).containsExactly(0);
  }
}
