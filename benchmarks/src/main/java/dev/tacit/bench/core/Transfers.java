package dev.tacit.bench.core;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;

/** The bank: each transaction moves money between two different random accounts. */
public abstract class Transfers implements Workload {
  protected static final int ACCOUNTS = 1024;

  protected abstract void transfer(int from, int to, int amount);

  /** Returns a balance. All start at zero, and may be overdrawn. */
  protected abstract int balance(int account);

  @Override
  public final boolean apply(long dice, Tally tally) {
    int from = Dice.pick(dice, 0, ACCOUNTS);
    int to = (from + 1 + Dice.pick(dice, 1, ACCOUNTS - 1)) & (ACCOUNTS - 1);
    int amount = 1 + Dice.pick(dice, 2, 100);
    transfer(from, to, amount);
    tally.add((long) amount * (to - from));
    return true;
  }

  /** The total alone would miss a transfer that was lost whole, or done twice. */
  @Override
  public final void check(long tallied) {
    long total = 0;
    long weighted = 0;
    for (int account = 0; account < ACCOUNTS; account++) {
      total += balance(account);
      weighted += (long) account * balance(account);
    }
    requireEqual(0, total, "the total of the balances");
    requireEqual(tallied, weighted, "the checksum of the balances");
  }
}
