package debuggee;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;

/** A program to debug. A comment names each line at which a test stops. */
public class Bank {
  static final class Entry {
    long amount;

    Entry(long amount) {
      this.amount = amount; // constructor
    }
  }

  long from = 100;
  long to;
  final List<Entry> entries = new ArrayList<>();

  @Atomic
  void move(long amount) {
    long fee = amount / 10; // first
    from -= amount + fee; // withdrawal
    credit(amount); // call
    entries.add(new Entry(amount)); // entry
    note();
    if (from < 0) { // check
      throw new IllegalStateException("overdrawn by " + -from);
    }
  }

  synchronized void credit(long sum) {
    to += sum; // credit
  } // credited

  @NonTransactional
  static void note() {}

  public static void main(String[] arguments) throws InterruptedException {
    Bank bank = new Bank();
    bank.credit(1);
    bank.move(20);
    try {
      bank.move(500);
    } catch (IllegalStateException overdrawn) {
      System.out.println(overdrawn.getMessage());
    }
    long bonus = 3;
    Stm.atomic(
        () -> {
          bank.to += bonus; // lambda
        });
    System.out.println(bank.from + " " + bank.to + " " + bank.entries.size());
  }
}
