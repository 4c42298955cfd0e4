package dev.tacit.bench.core;

import dev.tacit.stm.Atomic;

/** The counters in a plain array. */
public final class ArrayCounter extends Counters {
  private final int[] counters = new int[COUNT];

  @Atomic
  @Override
  protected void increment() {
    for (int i = 0; i < COUNT; i++) {
      counters[i]++;
    }
  }

  @Atomic
  @Override
  protected void decrement() {
    for (int i = COUNT - 1; i >= 0; i--) {
      counters[i]--;
    }
  }

  @Override
  protected int value(int index) {
    return counters[index];
  }
}
