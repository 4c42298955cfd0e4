package dev.tacit.conformance.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DSTM's interface: open for reading, open for writing, upgrade and early release. */
class CopyableObjectTest extends Scenario {
  private final TxObject<int[]> object = counter();
  private final TxObject<int[]> other = counter();

  private static TxObject<int[]> counter() {
    return new TxObject<>(new int[1], int[]::clone);
  }

  private static int valueOf(TxObject<int[]> counter) {
    return Transaction.call(tx -> tx.openRead(counter)[0]);
  }

  private static void add(TxObject<int[]> counter, int amount) {
    Transaction.run(tx -> tx.openWrite(counter)[0] += amount);
  }

  @Test
  void anUpgradeGivesOneCopyAndLeavesTheCommittedVersionAlone() {
    try (Transaction tx = Transaction.start()) {
      int[] committed = tx.openRead(object);
      int[] own = tx.openWrite(object);
      own[0] = 1;
      assertThat(tx.openWrite(object)).isSameAs(own);
      assertThat(tx.openRead(object)).isSameAs(own);
      assertThat(tx.commit()).isTrue();
      assertThat(committed).containsExactly(0);
    }
    assertThat(valueOf(object)).isEqualTo(1);
  }

  @Test
  void anUpgradeOfAStaleReadRunsAgain() {
    Transaction.run(
        tx -> {
          int seen = tx.openRead(object)[0];
          probe.interfere(() -> add(object, 10));
          tx.openWrite(object)[0] = seen + 1;
        });
    assertThat(valueOf(object)).isEqualTo(11);
  }

  private void addAndFail() {
    assertFails(
        () ->
            Transaction.run(
                tx -> {
                  tx.openWrite(object)[0] += 100;
                  Failure.raise();
                }));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockThatThrowsLosesOnlyItsOwnChanges(boolean irrevocable) {
    addAndFail();
    Transaction.run(
        tx -> {
          if (irrevocable) {
            Stm.irrevocable();
          }
          int[] own = tx.openWrite(object);
          own[0]++;
          add(object, 10);
          own[0]++;
          addAndFail();
          tx.openWrite(object)[0]++;
        });
    assertThat(valueOf(object)).isEqualTo(13);
  }

  @Test
  void aTransactionCommitsAfterARelease() {
    Transaction.run(
        tx -> {
          tx.openRead(object);
          tx.release(object);
          probe.interfere(() -> add(object, 10));
          tx.openWrite(other)[0]++;
        });
    assertThat(List.of(valueOf(object), valueOf(other))).containsExactly(10, 1);
  }

  /** An attempt in a solo turn, or one of an engine with one lock, loses to any rival at all. */
  @Test
  void releaseSparesAnAbortWhereAnUnrelatedCommitWouldCauseNone() {
    assumeFalse(OPTIONS.adaptive(), "a solo turn may begin at any time");
    assumeTrue(survives(counter(), false), "unrelated commits conflict");
    assertThat(survives(object, false)).isFalse();
    assertThat(survives(object, true)).isTrue();
  }

  private boolean survives(TxObject<int[]> changed, boolean releasing) {
    try (Transaction tx = Transaction.start()) {
      tx.openRead(object);
      tx.openWrite(other)[0] += tx.openRead(object)[0];
      if (releasing) {
        tx.release(object);
      }
      Worker.run(() -> add(changed, 1));
      return tx.commit();
    }
  }

  /** With {@code orecs=1} the two objects share a key. */
  @Test
  void releaseForgetsNoOtherReadAndNoWrite() {
    for (TxObject<int[]> released : List.of(object, other)) {
      try (Transaction tx = Transaction.start()) {
        tx.openRead(other);
        tx.openWrite(object)[0]++;
        tx.release(released);
        Worker.run(() -> add(object, 10));
        assertThat(tx.commit()).isFalse();
      }
    }
    assertThat(valueOf(object)).isEqualTo(20);
  }

  @Test
  void concurrentUpdatesAreNotLost() {
    Worker.runAll(
        4,
        thread -> {
          for (int i = 0; i < 1_000; i++) {
            add(object, 1);
          }
        });
    assertThat(valueOf(object)).isEqualTo(4_000);
  }
}
