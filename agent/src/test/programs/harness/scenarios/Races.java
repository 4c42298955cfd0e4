package scenarios;

import static harness.Checks.contains;
import static harness.Checks.equal;
import static harness.Checks.thrown;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** Plain writes in the middle of a transaction. Its cases need {@code races=fail}. */
public class Races {
  private static final class Account {
    long balance;
    Object owner;
    volatile int flag;
  }

  private final Account account = new Account();
  private final long[] totals = new long[2];
  private final AtomicBoolean interfered = new AtomicBoolean();
  private Account pending = account;

  /** With {@code races=warn}: two races on one field, and one on another. */
  public static void main(String[] arguments) {
    for (int time = 0; time < 2; time++) {
      Races races = new Races();
      races.deposit(() -> races.account.balance = 100);
    }
    Races races = new Races();
    races.deposit(() -> races.totals[0] = 100);
    System.out.println(races.account.balance);
  }

  @Atomic
  private void deposit(Runnable rival) {
    account.balance++;
    totals[0]++;
    interfere(rival);
  }

  /** Runs the rival to its end on another thread, in the first attempt alone. */
  @NonTransactional
  private void interfere(Runnable rival) {
    if (!interfered.getAndSet(true)) {
      run(rival);
    }
  }

  private static void run(Runnable... tasks) {
    Thread[] threads = new Thread[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      threads[i] = new Thread(tasks[i]);
      threads[i].start();
    }
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public void lostUpdateRollsBackAndNamesFieldAndMethod() {
    Exception race =
        thrown(IllegalStateException.class, () -> deposit(() -> account.balance = 100));
    contains(race.getMessage(), "Account.balance", "Races.deposit", "@Atomic");
    equal(100L, account.balance);
    equal(0L, totals[0]);
  }

  public void writeToAnElement() {
    contains(
        thrown(IllegalStateException.class, () -> deposit(() -> totals[0] = 100)),
        "long[] element");
  }

  public void writeToWhatWasOnlyRead() {
    Stm.Body<Object, RuntimeException> reader =
        () -> {
          Object owner = account.owner;
          interfere(() -> account.owner = "other");
          return owner;
        };
    contains(thrown(IllegalStateException.class, () -> Stm.atomic(reader)), "Account.owner");
  }

  public void writeToWhatWasOnlyWritten() {
    Stm.Action<RuntimeException> writer =
        () -> {
          account.owner = "one";
          interfere(() -> account.owner = "other");
        };
    contains(thrown(IllegalStateException.class, () -> Stm.atomic(writer)), "Account.owner");
  }

  public void writeToACollection() {
    Map<String, Integer> map = new HashMap<>(Map.of("a", 1));
    Stm.Action<RuntimeException> writer =
        () -> {
          map.put("b", 2);
          interfere(() -> map.put("c", 3));
        };
    contains(thrown(IllegalStateException.class, () -> Stm.atomic(writer)), "HashMap.");
  }

  /** A table that is many objects old is read through the engine, and written in place. */
  public void writesToWhatItMadeLongAgoAreNoRace() {
    Map<Integer, Integer> map = new HashMap<>();
    Stm.atomic(() -> IntStream.range(0, 2000).forEach(key -> map.put(key, key)));
    equal(2000, map.size());
  }

  public void raceBeforeBecomingIrrevocable() {
    Stm.Action<RuntimeException> writer =
        () -> {
          account.balance++;
          interfere(() -> account.balance = 100);
          Stm.irrevocable();
        };
    contains(thrown(IllegalStateException.class, () -> Stm.atomic(writer)), "Account.balance");
  }

  public void anotherTransactionIsNoRace() {
    deposit(
        () ->
            Stm.atomic(
                () -> {
                  account.balance += 100;
                }));
    equal(101L, account.balance);
  }

  public void anIrrevocableTransactionIsNoRace() {
    deposit(
        () ->
            Stm.atomic(
                () -> {
                  Stm.irrevocable();
                  account.balance += 100;
                }));
    equal(101L, account.balance);
  }

  public void aNeighbourIsNoRace() {
    deposit(
        () -> {
          totals[1] = 100;
          account.owner = "other";
        });
    equal(1L, totals[0]);
  }

  public void aVolatileFieldOrALazyViewIsNoRace() {
    Map<String, Integer> map = Collections.unmodifiableMap(new HashMap<>(Map.of("a", 1)));
    int sum =
        Stm.atomic(
            () -> {
              int seen = account.flag + map.keySet().size();
              interfere(() -> account.flag = map.keySet().size());
              return seen;
            });
    equal(1, sum);
  }

  public void handOffBehindADoomedAttemptIsNoRace() {
    Runnable taker =
        () -> {
          Account taken =
              Stm.atomic(
                  () -> {
                    Account first = pending;
                    pending = null;
                    return first;
                  });
          taken.balance = 100;
        };
    Stm.atomic(
        () -> {
          if (pending != null) {
            pending.balance++;
            interfere(taker);
          }
        });
    equal(100L, account.balance);
  }

  public void manyHandOffsAreNoRace() {
    int rounds = 500;
    Queue<Account> shared = new ArrayDeque<>(Collections.singleton(account));
    Runnable borrower =
        () -> {
          for (int round = 0; round < rounds; round++) {
            Account own = Stm.atomic(() -> awaitHead(shared, true));
            Stm.quiesce();
            own.balance++;
            Stm.atomic(() -> shared.add(own));
          }
        };
    Runnable updater =
        () -> {
          for (int round = 0; round < rounds; round++) {
            Stm.atomic(() -> awaitHead(shared, false).balance++);
          }
        };
    run(borrower, borrower, updater);
    Stm.quiesce();
    equal(3L * rounds, account.balance);
  }

  private static Account awaitHead(Queue<Account> queue, boolean takes) {
    if (queue.isEmpty()) {
      Stm.retry();
    }
    return takes ? queue.remove() : queue.element();
  }
}
