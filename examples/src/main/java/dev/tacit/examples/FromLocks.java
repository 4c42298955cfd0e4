package dev.tacit.examples;

import dev.tacit.examples.Transfers.Account;
import dev.tacit.stm.Stm;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Gives three classes the same work before and after their move from locks to transactions. */
public final class FromLocks {
  private static final int THREADS = 4;
  private static final int ROUNDS = 500;

  private interface Agency {
    Trips open(int seats, int rooms, int cars, Consumer<String> mail);
  }

  private FromLocks() {}

  /** Prints a line for each version, which should agree with the other's. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    Stm.requireAgent();
    System.out.println("Transfers before: " + transfer(new Transfers.Before()));
    System.out.println("Transfers after:  " + transfer(new Transfers.After()));
    System.out.println("Buffer before: " + pass(new Buffer.Before()));
    System.out.println("Buffer after:  " + pass(new Buffer.After()));
    System.out.println("Trips before: " + book(Trips.Before::new));
    System.out.println("Trips after:  " + book(Trips.After::new));
  }

  /** Threads pay in opposite directions, try to overdraw, and check the total as they go. */
  private static String transfer(Transfers bank) throws InterruptedException, ExecutionException {
    Account[] accounts = {new Account(0, 5_000), new Account(1, 5_000)};
    AtomicInteger refused = new AtomicInteger();
    AtomicInteger wrongTotals = new AtomicInteger();
    Workers.run(
        THREADS,
        worker -> {
          Account from = accounts[worker % 2];
          Account to = accounts[1 - worker % 2];
          for (int round = 0; round < ROUNDS; round++) {
            try {
              bank.transfer(from, to, round == 0 ? 10_001 : worker + 1);
            } catch (IllegalStateException tooLittle) {
              refused.incrementAndGet();
            }
            if (bank.total(from, to) != 10_000) {
              wrongTotals.incrementAndGet();
            }
          }
        });
    return "balances %s and %s, %s refused, %s wrong totals"
        .formatted(accounts[0].balance, accounts[1].balance, refused, wrongTotals);
  }

  /** Half of the threads put the numbers from 1 up, and the others add up what they take. */
  private static String pass(Buffer buffer) throws InterruptedException, ExecutionException {
    AtomicInteger sum = new AtomicInteger();
    AtomicInteger held = new AtomicInteger();
    AtomicInteger overflows = new AtomicInteger();
    Workers.run(
        THREADS,
        worker -> {
          for (int item = 1; item <= ROUNDS; item++) {
            if (worker % 2 == 0) {
              buffer.put(item);
              if (held.incrementAndGet() > Buffer.CAPACITY) {
                overflows.incrementAndGet();
              }
            } else {
              held.decrementAndGet(); // Ahead of the take, so that the count is never too high.
              sum.addAndGet(buffer.take());
            }
          }
        });
    return "sum %s, %s overflows".formatted(sum, overflows);
  }

  /** More guests come than there are places. First the rooms run out, and then the cars do. */
  private static String book(Agency agency) throws InterruptedException, ExecutionException {
    AtomicInteger mails = new AtomicInteger();
    Trips fewRooms = agency.open(900, 300, 600, text -> mails.incrementAndGet());
    Trips fewCars = agency.open(900, 600, 200, text -> mails.incrementAndGet());
    AtomicInteger refused = new AtomicInteger();
    Workers.run(
        THREADS,
        worker -> {
          for (int round = 0; round < ROUNDS; round++) {
            try {
              (round % 2 == 0 ? fewRooms : fewCars).book("guest " + worker + "/" + round);
            } catch (IllegalStateException full) {
              refused.incrementAndGet();
            }
          }
        });
    return "%s seats, %s rooms, %s cars, %s mails, %s refused"
        .formatted(
            fewRooms.seats.taken() + fewCars.seats.taken(),
            fewRooms.rooms.taken() + fewCars.rooms.taken(),
            fewRooms.cars.taken() + fewCars.cars.taken(),
            mails,
            refused);
  }
}
