package dev.tacit.bench.paper;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import org.jspecify.annotations.Nullable;

/** Stack: pushes and pops in equal shares, which all meet at the top. */
public final class ObjectStack implements Workload {
  private record Item(int value, @Nullable Item below) {}

  private static final class Top {
    @Nullable Item item;

    Top(@Nullable Item item) {
      this.item = item;
    }
  }

  private final TxObject<Top> top = new TxObject<>(new Top(null), old -> new Top(old.item));

  @Override
  public boolean apply(long dice, Tally tally) {
    int change = Dice.pick(dice, 0, 2) == 0 ? push(1 + Dice.pick(dice, 1, 100)) : -pop();
    tally.add(change);
    return change != 0;
  }

  private int push(int value) {
    Transaction.run(
        tx -> {
          Top open = tx.openWrite(top);
          open.item = new Item(value, open.item);
        });
    return value;
  }

  /** Returns zero if the stack is empty. */
  private int pop() {
    return Transaction.call(
        tx -> {
          Top open = tx.openWrite(top);
          Item item = open.item;
          if (item == null) {
            return 0;
          }
          open.item = item.below;
          return item.value;
        });
  }

  @Override
  public void check(long tallied) {
    long sum = 0;
    for (Item item = Transaction.call(tx -> tx.openRead(top)).item;
        item != null;
        item = item.below) {
      sum += item.value;
    }
    requireEqual(tallied, sum, "the sum of the items");
  }
}
