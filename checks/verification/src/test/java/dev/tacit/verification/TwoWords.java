package dev.tacit.verification;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.verification.history.ExplicitWords;

/** Lincheck's subject: two words that are each 0 or 1, so every other write brings a value back. */
public final class TwoWords {
  private static final int X = 0;
  private static final int Y = ExplicitWords.APART;

  /** Lincheck makes the instances itself, with no arguments. */
  static volatile String options;

  private final Domain domain = Setups.domain(options);
  private final long[] words = new long[Y + 1];

  public long look() {
    return call(tx -> 2 * tx.read(words, X) + tx.read(words, Y));
  }

  public long plainLook() {
    return 2 * words[X] + words[Y];
  }

  public long flipX() {
    return call(tx -> derive(tx, X, X));
  }

  public long flipBoth() {
    return call(tx -> 2 * derive(tx, X, X) + derive(tx, Y, Y));
  }

  public long deriveX() {
    return call(tx -> derive(tx, X, Y));
  }

  public long deriveY() {
    return call(tx -> derive(tx, Y, X));
  }

  public long clear() {
    return call(
        tx -> {
          tx.write(words, Y, 0);
          tx.write(words, X, 0);
          return 0L;
        });
  }

  public long undoNested() {
    return call(
        tx ->
            Stm.orElse(
                () -> {
                  derive(tx, Y, Y);
                  Stm.retry();
                  return -1L;
                },
                () -> derive(tx, X, Y)));
  }

  private long derive(Transaction tx, int target, int source) {
    long value = tx.read(words, source);
    tx.write(words, target, 1 - value);
    return value;
  }

  private long call(Transaction.Body<Long, RuntimeException> body) {
    Threads.bind(domain);
    return Transaction.call(body);
  }

  /** The same operations, one at a time. */
  public static final class Model {
    private long x;
    private long y;

    public long look() {
      return 2 * x + y;
    }

    public long plainLook() {
      return look();
    }

    public long flipX() {
      x = 1 - x;
      return 1 - x;
    }

    public long flipBoth() {
      x = 1 - x;
      y = 1 - y;
      return 3 - look();
    }

    public long deriveX() {
      x = 1 - y;
      return y;
    }

    public long deriveY() {
      y = 1 - x;
      return x;
    }

    public long clear() {
      x = 0;
      y = 0;
      return 0;
    }

    public long undoNested() {
      return deriveX();
    }
  }
}
