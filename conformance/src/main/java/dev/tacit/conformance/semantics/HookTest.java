package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import org.junit.jupiter.api.Test;

/** Hooks run outside the transaction, in order, and only for what really happened. */
class HookTest extends Scenario {
  private final Box box = new Box();
  private final Box empty = new Box();

  private void onCommit(Object event) {
    Stm.afterCommit(() -> probe.note(event));
  }

  private void onRollback(Object event) {
    Stm.afterRollback(() -> probe.note(event));
  }

  @Test
  void commitHooksRunInOrderOutsideAndSeeTheWrites() {
    Stm.atomic(
        () -> {
          onCommit("first");
          onRollback("never");
          Stm.atomic(() -> onCommit("nested"));
          Stm.afterCommit(() -> probe.note(box.value + " " + Stm.inTransaction()));
          box.value = 1;
        });
    assertThat(probe.notes()).containsExactly("first", "nested", "1 false");
  }

  @Test
  void onlyTheWinningAttemptsWinningBranchRunsItsHook() {
    Stm.atomic(
        () -> {
          long seen = box.value;
          Stm.orElse(
              () -> {
                onCommit("dropped branch");
                return empty.take();
              },
              () -> 0L);
          undone(() -> onCommit("undone block"));
          onCommit("saw " + seen);
          probe.interfere(() -> box.add(1));
          box.value = seen + 1;
        });
    assertThat(probe.notes()).containsExactly("saw 1");
  }

  @Test
  void rollbackHooksRunInOrderOutsideAndSeeNoWrite() {
    undone(
        () -> {
          box.value = 1;
          onRollback("first");
          onCommit("never");
          Stm.atomic(() -> onRollback("nested"));
          Stm.afterRollback(() -> probe.note(box.value + " " + Stm.inTransaction()));
        });
    assertThat(probe.notes()).containsExactly("first", "nested", "0 false");
  }

  @Test
  void rollbackHooksRunForADroppedAttemptAndAnUndoneBlock() {
    Stm.atomic(
        () -> {
          long seen = box.value;
          onRollback("attempt " + seen);
          probe.interfere(() -> box.add(1));
          box.value = seen + 1;
        });
    Stm.atomic(() -> undone(() -> onRollback("block")));
    assertThat(probe.notes()).containsExactly("attempt 0", "block");
  }

  @Test
  void aHookThatThrowsIsReportedAndStopsNothing() {
    Worker.run(
        () -> {
          Thread.currentThread()
              .setUncaughtExceptionHandler((thread, e) -> probe.note(e.getClass()));
          Stm.atomic(
              () -> {
                box.value = 1;
                onCommit("first");
                Stm.afterCommit(Failure::raise);
                onCommit("third");
              });
        });
    assertThat(probe.notes()).containsExactly("first", Failure.class, "third");
    assertThat(box.value).isEqualTo(1);
  }

  @Test
  void aHookMayRunTransactionsWithHooksOfTheirOwn() {
    Runnable hook =
        () ->
            Stm.atomic(
                () -> {
                  onCommit(++box.value);
                });
    Stm.atomic(() -> Stm.afterCommit(hook));
    undone(() -> Stm.afterRollback(hook));
    assertThat(probe.notes()).containsExactly(1L, 2L);
  }

  @Test
  void theHookOfAnIrrevocableTransactionHoldsNobodyUp() {
    Stm.Action<RuntimeException> body =
        () -> {
          Stm.irrevocable();
          Stm.afterCommit(() -> Worker.run(() -> box.add(1)));
          Stm.afterRollback(() -> Worker.run(() -> box.add(10)));
        };
    Stm.atomic(body);
    undone(body);
    assertThat(box.value).isEqualTo(11);
  }
}
