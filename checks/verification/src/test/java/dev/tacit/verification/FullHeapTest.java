package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A nonblocking commit allocates at nearly every step. If that fails once, the transaction must
 * either return, or throw and have had no effect; and it must leave no record or link behind.
 */
class FullHeapTest {
  private static final int Y = ExplicitWords.APART;

  private long[] words;
  private long returned;

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void committerRunsOutOfMemory(String setup) {
    int steps = 1;
    while (failAfter(setup, steps, false)) {
      steps++;
    }
    assertThat(steps).isGreaterThan(10);
  }

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void helperRunsOutOfMemory(String setup) {
    int steps = 1;
    while (failAfter(setup, steps, true)) {
      steps++;
    }
    assertThat(steps).isGreaterThan(10);
  }

  private boolean failAfter(String setup, int steps, boolean asHelper) {
    words = new long[Y + 1];
    returned = 0;
    try (Stage stage = new Stage(setup)) {
      if (asHelper) {
        stage.actor("stalled", this::increment).runTo(Step.WRITE_BACK);
      }
      Actor unlucky = stage.actor("unlucky", this::increment);
      // The last step only empties the logs, so it asks for no memory that could be refused.
      if (!unlucky.advance(steps) || unlucky.position() == Step.LEFT_TURN) {
        return false;
      }
      String where = unlucky.toString();
      unlucky.failWith(new OutOfMemoryError("injected"));
      unlucky.finish();
      stage.finishAll();
      assertThat(List.of(words[0], words[Y])).as(where).containsOnly(returned);

      // A link that was left behind would hide a write in place.
      Transaction.run(
          tx -> {
            Stm.irrevocable();
            tx.write(words, 0, 100);
          });
      assertThat(Transaction.<Long, RuntimeException>call(tx -> tx.read(words, 0)))
          .as(where)
          .isEqualTo(100);
      return true;
    }
  }

  private void increment() {
    try {
      Transaction.run(
          tx -> {
            tx.write(words, 0, tx.read(words, 0) + 1);
            tx.write(words, Y, tx.read(words, Y) + 1);
          });
      returned++;
    } catch (OutOfMemoryError expected) {
      // The transaction must have had no effect.
    }
  }
}
