package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Class initializers and {@code @NonTransactional} code run outside, and may start transactions.
 */
class OutsideCodeTest extends Scenario {
  private static final Box REGISTERED = new Box();
  private static final Box LOADS = new Box();

  private final Box box = new Box();
  private final Box metric = new Box();

  private static final class Lazy {
    static final boolean SAW_A_TRANSACTION = Stm.inTransaction();
    static long[] table = {1, 2};

    static {
      LOADS.value++;
    }
  }

  private static final class SelfRegistering {
    static long id;

    static {
      REGISTERED.add(1);
      id = REGISTERED.get();
    }
  }

  @Test
  void anInitializerIsNeverUndone() {
    undone(() -> Lazy.table[0] = 9);
    assertThat(Lazy.table).containsExactly(1, 2);
    assertThat(Lazy.SAW_A_TRANSACTION).isFalse();
    assertThat(LOADS.value).isEqualTo(1);
  }

  @Test
  void anInitializerMayCommitToAWordThatItsTriggerHasWritten() {
    Stm.atomic(
        () -> {
          REGISTERED.value += 10;
          box.value = SelfRegistering.id;
        });
    assertThat(List.of(REGISTERED.value, box.value)).containsExactly(11L, 1L);
  }

  @NonTransactional
  private static <T> T outside(Supplier<T> code) {
    return code.get();
  }

  @Test
  void nonTransactionalCodeIsNotUndoneAndSeesNoPendingWrite() {
    undone(
        () -> {
          box.value = 5;
          probe.note(outside(() -> ++metric.value + " " + box.value + " " + Stm.inTransaction()));
        });
    assertThat(probe.notes()).containsExactly("1 0 false");
    assertThat(metric.value).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsTransactionsAreIndependent(boolean irrevocable) {
    undone(
        () -> {
          box.value = 5;
          if (irrevocable) {
            Stm.irrevocable();
          }
          countOutside();
        });
    assertThat(box.value).isZero();
    assertThat(metric.value).isPositive().isEqualTo(probe.attempts());
  }

  @NonTransactional
  private void countOutside() {
    probe.attempt();
    undone(() -> metric.add(100));
    metric.add(1);
  }

  @Test
  void aTransactionThatDefeatsItselfThroughItStillFinishes() {
    assumeBlocking();
    Stm.atomic(
        () -> {
          box.value = metric.value + 1;
          countOutside();
        });
    assertThat(box.value).isPositive().isEqualTo(metric.value).isEqualTo(probe.attempts());
  }

  @Test
  void itsTransactionMayGoIrrevocable() {
    assumeBlocking();
    Stm.atomic(
        () -> {
          box.value++;
          outside(() -> Stm.atomic(this::countIrrevocably));
        });
    assertThat(box.value).isEqualTo(1);
    assertThat(metric.value).isPositive().isEqualTo(probe.attempts());
  }

  private long countIrrevocably() {
    Stm.irrevocable();
    probe.attempt();
    return ++metric.value;
  }

  @Test
  void itsExceptionRollsTheCallerBack() {
    assertFails(
        () ->
            Stm.atomic(
                () -> {
                  box.value = 1;
                  outside(
                      () -> {
                        throw new Failure();
                      });
                }));
    assertThat(box.value).isZero();
  }

  @Test
  void aChildMayNotWriteWhatItsIrrevocableParentWouldUndo() {
    Box shared = new Box();
    assertRefused(
        () ->
            Stm.atomic(
                () -> {
                  Stm.irrevocable();
                  shared.value = 1;
                  addIndependently(shared);
                }),
        "Box.value",
        "has written too");
    assertThat(shared.value).isZero();
  }

  @NonTransactional
  private static void addIndependently(Box target) {
    target.add(10);
  }
}
