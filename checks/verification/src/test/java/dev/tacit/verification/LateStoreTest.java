package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A thread that stalls just before a store, and wakes after its record was stolen, harms nobody.
 */
class LateStoreTest {
  private final long[] word = new long[1];

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void committerWakesAfterTheValueReturned(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor committer = stage.actor("committer", () -> write(1)).runTo(Step.STORE);
      assertThat(read()).isEqualTo(1);
      write(0);
      assertThat(word[0]).isZero();

      assertLateStoreIsHiddenAndRepaired(committer);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"engine=wstm", "engine=dstm"})
  void helperWakesAfterTheValueReturned(String engine) {
    try (Stage stage = new Stage(engine + ",nonblocking=true")) {
      Actor committer = stage.actor("committer", () -> write(1)).runTo(Step.WRITE_BACK);
      Actor helper = stage.actor("helper", this::read).runTo(Step.LINK).runTo(Step.STORE);
      committer.finish();
      write(0);
      assertThat(word[0]).isZero();

      assertLateStoreIsHiddenAndRepaired(helper);
    }
  }

  /** The repair is a store like any other, and may be late itself. */
  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void repairWakesAfterTheValueReturned(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor committer = stage.actor("committer", () -> write(1)).runTo(Step.STORE);
      write(0);
      committer.runTo(Step.STORE);
      assertThat(word[0]).isEqualTo(1);
      write(1);

      committer.advance(1);
      assertThat(word[0]).as("the late repair").isZero();
      assertThat(read()).isEqualTo(1);
      committer.finish();
      assertThat(word[0]).isEqualTo(1);
    }
  }

  /** The pin is out of date from an owner's commit until its release. */
  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void repairKeepsWhatTheNextOwnerHasStored(String setup) {
    try (Stage stage = new Stage(setup)) {
      Actor robbed = stage.actor("robbed", () -> write(1)).runTo(Step.STORE);
      Actor owner = stage.actor("owner", () -> write(2)).runTo(Step.COMMIT).runTo(Step.RELEASE);
      assertThat(word[0]).isEqualTo(2);

      robbed.finish();
      owner.finish();
      assertThat(word[0]).isEqualTo(2);
    }
  }

  /**
   * The link makes any late store harmless, so what the check in the store-conditional adds is
   * this: a thread that has lost the record does not begin one.
   */
  @ParameterizedTest
  @ValueSource(strings = {"engine=wstm", "engine=dstm"})
  void robbedCommitterBeginsNoStore(String engine) {
    try (Stage stage = new Stage(engine + ",nonblocking=true")) {
      Actor committer = stage.actor("committer", () -> write(1)).runTo(Step.WRITE_BACK);
      write(2);

      while (committer.advance(1)) {
        assertThat(word[0]).as("the heap, with the %s", committer).isEqualTo(2);
      }
      assertThat(word[0]).isEqualTo(2);
    }
  }

  private void assertLateStoreIsHiddenAndRepaired(Actor late) {
    late.advance(1);
    assertThat(read()).as("what a transaction reads after the late store").isZero();
    assertThat(word[0]).as("the late store, in the heap").isEqualTo(1);
    late.finish();
    assertThat(word[0]).as("the heap after the repair").isZero();
    assertThat(read()).isZero();
  }

  private long read() {
    return Transaction.call(tx -> tx.read(word, 0));
  }

  private void write(long value) {
    Transaction.run(tx -> tx.write(word, 0, value));
  }
}
