package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.structures.TxCounter;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;

/**
 * Each thread has an account to itself, and yet they conflict. Run it with {@code
 * diagnostics=report} to see why.
 */
public final class HotField {
  private static final int THREADS = 4;
  private static final int ABORTS_TO_SHOW = 100;

  private static final class Account {
    long balance;
  }

  private long deposits;
  private final TxCounter stripedDeposits = new TxCounter();

  private HotField() {}

  @Atomic
  private void deposit(Account account, long amount) {
    account.balance += amount;
    deposits++;
  }

  @Atomic
  private void depositStriped(Account account, long amount) {
    account.balance += amount;
    stripedDeposits.increment();
  }

  /** Deposits in both ways until there are enough aborts to report on. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    HotField bank = new HotField();
    List<Account> accounts = Stream.generate(Account::new).limit(THREADS).toList();
    Workers.run(
        THREADS,
        worker -> {
          Account account = accounts.get(worker);
          while (Stm.stats().aborts() < ABORTS_TO_SHOW) {
            for (int i = 0; i < 1_000; i++) {
              bank.deposit(account, 1);
              bank.depositStriped(account, 1);
            }
          }
        });
    System.out.println("Deposits: " + bank.deposits + " and " + bank.stripedDeposits);
    System.out.println("Balances: " + accounts.stream().map(account -> account.balance).toList());
    String hottest =
        Stm.stats().hotFields().keySet().stream()
            .findFirst()
            .orElse("unknown; add the option diagnostics=report");
    System.out.println("Hottest field: " + hottest);
  }
}
