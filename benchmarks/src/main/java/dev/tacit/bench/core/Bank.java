package dev.tacit.bench.core;

import dev.tacit.stm.Atomic;
import java.util.stream.Stream;

/** The accounts as plain objects. */
public class Bank extends Transfers {
  private static final class Account {
    int balance;
  }

  private final Account[] accounts =
      Stream.generate(Account::new).limit(ACCOUNTS).toArray(Account[]::new);

  /** Returns the bank whose transaction also finds the accounts in their array. */
  public static Bank withLookupInside() {
    return new Bank() {
      @Atomic
      @Override
      protected void transfer(int from, int to, int amount) {
        super.accounts[from].balance -= amount;
        super.accounts[to].balance += amount;
      }
    };
  }

  /** As in the other STMs' banks, the fixed array is read outside the transaction. */
  @Override
  protected void transfer(int from, int to, int amount) {
    move(accounts[from], accounts[to], amount);
  }

  @Atomic
  private static void move(Account from, Account to, int amount) {
    from.balance -= amount;
    to.balance += amount;
  }

  @Override
  protected int balance(int account) {
    return accounts[account].balance;
  }
}
