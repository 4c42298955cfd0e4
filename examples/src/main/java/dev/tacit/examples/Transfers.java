package dev.tacit.examples;

import dev.tacit.stm.Atomic;

/** Moving money between accounts, with a lock for each and with transactions. */
interface Transfers {
  /** Moves the amount, or throws if {@code from} has less. */
  void transfer(Account from, Account to, long amount);

  /** Returns what the two accounts hold together at one instant. */
  long total(Account one, Account other);

  final class Account {
    final int id;
    long balance;

    Account(int id, long balance) {
      this.id = id;
      this.balance = balance;
    }
  }

  final class Before implements Transfers {
    @Override
    public void transfer(Account from, Account to, long amount) {
      Account first = from.id < to.id ? from : to;
      Account second = from.id < to.id ? to : from;
      synchronized (first) {
        synchronized (second) {
          if (from.balance < amount) {
            throw new IllegalStateException("too little money");
          }
          from.balance -= amount;
          to.balance += amount;
        }
      }
    }

    @Override
    public long total(Account one, Account other) {
      Account first = one.id < other.id ? one : other;
      Account second = one.id < other.id ? other : one;
      synchronized (first) {
        synchronized (second) {
          return one.balance + other.balance;
        }
      }
    }
  }

  final class After implements Transfers {
    @Override
    @Atomic
    public void transfer(Account from, Account to, long amount) {
      if (from.balance < amount) {
        throw new IllegalStateException("too little money");
      }
      from.balance -= amount;
      to.balance += amount;
    }

    @Override
    @Atomic
    public long total(Account one, Account other) {
      return one.balance + other.balance;
    }
  }
}
