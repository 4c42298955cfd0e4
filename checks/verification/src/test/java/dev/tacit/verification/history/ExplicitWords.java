package dev.tacit.verification.history;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.verification.stage.Stage;

/**
 * Recorded words under the explicit API, for a {@link Stage}. They are elements of one array, so
 * which of them share a record does not depend on identity hashes.
 */
public final class ExplicitWords {
  /** At this distance neighbours have different records, and are different objects to DSTM. */
  public static final int APART = 65;

  private final long[] array;
  private final int stride;
  private final History history;

  /** Makes this many words, that many elements apart. */
  public ExplicitWords(int words, int stride) {
    this.array = new long[words * stride];
    this.stride = stride;
    this.history = new History(words, word -> array[word * stride]);
  }

  /** Returns a new thread's way to the words. */
  public Client client() {
    return new ExplicitClient();
  }

  /** Fails unless all that the clients did is opaque, and the heap holds its outcome. */
  public void check() {
    history.check();
  }

  private final class ExplicitClient extends Client {
    private Transaction running;

    ExplicitClient() {
      super(history);
    }

    @Override
    void atomically(Runnable block) {
      Transaction.run(
          tx -> {
            running = tx;
            block.run();
          });
    }

    @Override
    long load(int word) {
      Stage.pause(); // An attempt that runs alone reaches no step of its own.
      return running.read(array, word * stride);
    }

    @Override
    void store(int word, long value) {
      running.write(array, word * stride, value);
    }

    @Override
    void note(Event event) {
      record(event);
    }
  }
}
