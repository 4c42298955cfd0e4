package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Adds up all accounts again and again, while another thread moves money between them. */
public final class Audit {
  private static final int ACCOUNTS = 100_000;
  private static final int AUDITS = 20;

  private static final class Account {
    long balance = 100;
  }

  private final List<Account> accounts = Stream.generate(Account::new).limit(ACCOUNTS).toList();
  private volatile boolean closed;

  private Audit() {}

  @Atomic
  void transfer(int from, int to) {
    accounts.get(from).balance--;
    accounts.get(to).balance++;
  }

  long total() {
    return Stm.snapshot(() -> accounts.stream().mapToLong(account -> account.balance).sum());
  }

  private void trade() {
    Random random = new Random(1);
    while (!closed) {
      transfer(random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS));
    }
  }

  /** Prints the totals that the audits found. */
  public static void main(String[] args) throws InterruptedException {
    Audit bank = new Audit();
    bank.transfer(0, 1);
    Thread trader = new Thread(bank::trade);
    trader.start();
    Set<Long> totals = new TreeSet<>();
    try {
      for (int i = 0; i < AUDITS; i++) {
        totals.add(bank.total());
      }
    } finally {
      bank.closed = true;
      trader.join();
    }
    System.out.println(AUDITS + " audits found these totals: " + totals);
  }
}
