package dev.tacit.conformance.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Misuse gets an error that names the cause, and leaves the thread fit for more transactions. */
class MisuseTest extends Scenario {
  private final LongRef count = new LongRef(0);

  @Test
  void controlsOutsideATransaction() {
    assertRefused(Stm::retry, "Stm.retry", "running transaction");
    assertRefused(() -> Stm.retryFor(Duration.ZERO), "Stm.retryFor");
    assertRefused(() -> Stm.afterCommit(() -> {}), "Stm.afterCommit");
    assertRefused(() -> Stm.afterRollback(() -> {}), "Stm.afterRollback");
    assertRefused(Stm::irrevocable, "Stm.irrevocable");
  }

  @Test
  void callsThatCannotNest() {
    assertRefused(() -> Transaction.run(tx -> Stm.quiesce()), "Stm.quiesce");
    assertRefused(() -> Transaction.run(tx -> Transaction.start().close()), "Transaction.start");
    assertRefused(() -> Transaction.run(Transaction::commit), "commit", "Transaction.run");
    assertRefused(() -> Transaction.run(Transaction::abort), "abort", "Transaction.run");
  }

  @Test
  void aTransactionThatHasEnded() {
    Transaction escaped = Transaction.call(tx -> tx);
    assertRefused(() -> escaped.write(count, 1), "has ended");
    assertRefused(() -> Transaction.run(later -> escaped.write(count, 1)), "has ended");
    Transaction started = Transaction.start();
    started.abort();
    assertRefused(started::commit, "has ended");
    started.close();
    assertThat(count.get()).isZero();
  }

  @Test
  void anotherThreadsTransaction() {
    try (Transaction tx = Transaction.start()) {
      Worker.run(() -> assertRefused(() -> tx.write(count, 1), "another thread"));
      assertThat(tx.commit()).isTrue();
    }
    assertThat(count.get()).isZero();
  }

  @Test
  void badArrayAccessesThrowWhatJavaWould() {
    Object[] strings = new String[1];
    assertThrows(
        ArrayIndexOutOfBoundsException.class, () -> Transaction.run(tx -> tx.read(strings, 1)));
    assertThrows(
        ArrayIndexOutOfBoundsException.class,
        () -> Transaction.run(tx -> tx.write(new long[1], -1, 0)));
    assertThrows(ArrayStoreException.class, () -> Transaction.run(tx -> tx.write(strings, 0, 1)));
    assertThat(strings).containsOnlyNulls();
  }

  @Test
  void aCopierThatDoesNotCopy() {
    TxObject<int[]> object = new TxObject<>(new int[1], same -> same);
    assertRefused(() -> Transaction.run(tx -> tx.openWrite(object)), "copier");
  }
}
