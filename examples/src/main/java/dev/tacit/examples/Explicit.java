package dev.tacit.examples;

import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;

/** Transactions that name each shared access, and so need no agent. */
public final class Explicit {
  private static final int ROUNDS = 1_000;

  private final LongRef checking = new LongRef(10);
  private final LongRef savings = new LongRef(0);
  private final long[] rounds = new long[1];
  private final TxObject<TreeMap<String, Integer>> tally =
      new TxObject<>(new TreeMap<>(), TreeMap::new);

  private Explicit() {}

  private static void transfer(LongRef from, LongRef to, long amount) {
    Transaction.run(
        tx -> {
          if (tx.read(from) < amount) {
            Stm.retry();
          }
          tx.write(from, tx.read(from) - amount);
          tx.write(to, tx.read(to) + amount);
        });
  }

  private void countRound() {
    for (boolean done = false; !done; ) {
      try (Transaction tx = Transaction.start()) {
        tx.write(rounds, 0, tx.read(rounds, 0) + 1);
        done = tx.commit();
      } catch (AbortedError conflict) {
        // Start again.
      }
    }
  }

  private void record(String kind) {
    Transaction.run(tx -> tx.openWrite(tally).merge(kind, 1, Integer::sum));
  }

  private void work(int worker) {
    boolean saves = worker == 0;
    for (int i = 0; i < ROUNDS; i++) {
      transfer(saves ? checking : savings, saves ? savings : checking, 5);
      record(saves ? "saved" : "withdrawn");
      countRound();
    }
  }

  /** One thread saves what another withdraws. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    Explicit bank = new Explicit();
    Workers.run(2, bank::work);
    System.out.println("Checking " + bank.checking.get() + ", savings " + bank.savings.get());
    System.out.println("Transfers: " + Transaction.call(tx -> tx.openRead(bank.tally)));
    System.out.println("Rounds: " + Transaction.call(tx -> tx.read(bank.rounds, 0)));
  }
}
