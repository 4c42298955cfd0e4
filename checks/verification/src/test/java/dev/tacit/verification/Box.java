package dev.tacit.verification;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.stage.Stage;

/** A count that transactions share until one of them takes it private, and a word beside it. */
final class Box {
  private static final int TAKEN = 0;
  private static final int COUNT = ExplicitWords.APART;
  private static final int OTHER = 2 * ExplicitWords.APART;

  private final long[] words = new long[OTHER + 1];

  /** Adds one to the count if that is still shared, and tells whether it was. */
  boolean increment() {
    return Transaction.call(
        tx -> {
          if (tx.read(words, TAKEN) != 0) {
            return false;
          }
          Stage.pause();
          tx.write(words, COUNT, tx.read(words, COUNT) + 1);
          return true;
        });
  }

  void take() {
    Transaction.run(tx -> tx.write(words, TAKEN, 1));
  }

  boolean isTaken() {
    return Transaction.call(tx -> tx.read(words, TAKEN) != 0);
  }

  /** Commits a write that has nothing to do with the count. */
  void writeBeside(long value) {
    Transaction.run(tx -> tx.write(words, OTHER, value));
  }

  boolean isPlainlyTaken() {
    return words[TAKEN] != 0;
  }

  long plainCount() {
    return words[COUNT];
  }

  void setPlainCount(long count) {
    words[COUNT] = count;
  }
}
