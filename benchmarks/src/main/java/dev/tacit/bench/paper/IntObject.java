package dev.tacit.bench.paper;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;

/** A shared integer that is opened like any other object. */
final class IntObject {
  private final TxObject<int[]> box;

  IntObject(int initial) {
    box = new TxObject<>(new int[] {initial}, int[]::clone);
  }

  int get(Transaction tx) {
    return tx.openRead(box)[0];
  }

  void set(Transaction tx, int value) {
    tx.openWrite(box)[0] = value;
  }

  void add(Transaction tx, int change) {
    tx.openWrite(box)[0] += change;
  }
}
