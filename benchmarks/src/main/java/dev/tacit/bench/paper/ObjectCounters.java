package dev.tacit.bench.paper;

import dev.tacit.bench.core.Counters;
import dev.tacit.stm.explicit.Transaction;
import java.util.stream.Stream;

/** ArrayCounter, with one object for each counter. */
public final class ObjectCounters extends Counters {
  private final IntObject[] counters =
      Stream.generate(() -> new IntObject(0)).limit(COUNT).toArray(IntObject[]::new);

  @Override
  protected void increment() {
    Transaction.run(
        tx -> {
          for (int i = 0; i < COUNT; i++) {
            counters[i].add(tx, 1);
          }
        });
  }

  @Override
  protected void decrement() {
    Transaction.run(
        tx -> {
          for (int i = COUNT - 1; i >= 0; i--) {
            counters[i].add(tx, -1);
          }
        });
  }

  @Override
  protected int value(int index) {
    return Transaction.call(counters[index]::get);
  }
}
