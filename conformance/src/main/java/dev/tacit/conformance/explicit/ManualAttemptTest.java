package dev.tacit.conformance.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The six operations: start, read, write, validate, commit and abort. */
class ManualAttemptTest extends Scenario {
  private final LongRef first = new LongRef(0);
  private final LongRef second = new LongRef(0);

  private void advanceOnAnotherThread() {
    Worker.run(
        () ->
            Transaction.run(
                tx -> {
                  tx.write(first, tx.read(first) + 10);
                  tx.write(second, tx.read(second) + 10);
                }));
  }

  @Test
  void anUndisturbedAttemptValidatesAndCommits() {
    try (Transaction tx = Transaction.start()) {
      tx.write(first, tx.read(second) + 1);
      assertThat(tx.read(first)).isEqualTo(1);
      assertThat(tx.validate()).isTrue();
      assertThat(tx.commit()).isTrue();
    }
    assertThat(first.get()).isEqualTo(1);
  }

  @Test
  void abortAndCloseBothRollBack() {
    try (Transaction tx = Transaction.start()) {
      tx.write(first, 1);
      tx.abort();
    }
    try (Transaction tx = Transaction.start()) {
      tx.write(second, 1);
      Stm.afterRollback(() -> probe.note("closed"));
    }
    assertThat(List.of(first.get(), second.get())).containsOnly(0L);
    assertThat(probe.notes()).containsExactly("closed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStaleAttemptDoesNotCommit(boolean validating) {
    try (Transaction tx = Transaction.start()) {
      tx.write(first, tx.read(first) + 1);
      advanceOnAnotherThread();
      if (validating) {
        assertThat(tx.validate()).isFalse();
        assertThatThrownBy(() -> tx.read(first)).isInstanceOf(AbortedError.class);
      }
      assertThat(tx.commit()).isFalse();
    }
    assertThat(first.get()).isEqualTo(10);
  }

  @Test
  void aReadThrowsRatherThanDisagreeWithAnEarlierOne() {
    try (Transaction tx = Transaction.start()) {
      long seen = tx.read(first);
      advanceOnAnotherThread();
      assertThat(tx.read(second)).isEqualTo(seen);
    } catch (AbortedError conflict) {
      assertThat(Stm.inTransaction()).isFalse();
    }
  }

  @Test
  void theDocumentedLoopLosesNoUpdate() {
    Worker.runAll(
        4,
        thread -> {
          for (int done = 0; done < 1_000; ) {
            done += tryToIncrement() ? 1 : 0;
          }
        });
    assertThat(first.get()).isEqualTo(4_000);
  }

  private boolean tryToIncrement() {
    try (Transaction tx = Transaction.start()) {
      tx.write(first, tx.read(first) + 1);
      return tx.commit();
    } catch (AbortedError conflict) {
      return false;
    }
  }

  @Test
  void anAbandonedAttemptsWaitDoesNotShortenTheNextTransactions() {
    LongRef idle = new LongRef(0);
    Duration limit = Duration.ofMillis(2);
    try (Transaction tx = Transaction.start()) {
      tx.read(idle);
      assertThatThrownBy(() -> Stm.retryFor(limit)).isInstanceOf(AbortedError.class);
    }
    Transaction.run(
        tx -> {
          probe.attempt();
          tx.read(idle);
          Stm.retryFor(limit);
        });
    assertThat(probe.attempts()).isGreaterThan(1);
  }

  @Test
  void orElseDoesNotCancelAnEarlierRetryThatWasSwallowed() {
    LongRef idle = new LongRef(0);
    Transaction.run(
        tx -> {
          probe.attempt();
          try {
            tx.read(idle);
            Stm.retryFor(Duration.ofMillis(1));
          } catch (AbortedError swallowed) {
            Stm.orElse(() -> 1, () -> 2);
            probe.note("went on");
          }
        });
    assertThat(probe.attempts()).isGreaterThan(1);
    assertThat(probe.notes()).isEmpty();
  }
}
