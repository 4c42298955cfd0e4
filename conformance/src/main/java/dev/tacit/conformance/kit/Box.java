package dev.tacit.conformance.kit;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;

/** A plain object with one word. */
public final class Box {
  /** The word. */
  public long value;

  /** Returns this many new boxes. */
  public static Box[] many(int count) {
    Box[] boxes = new Box[count];
    for (int i = 0; i < count; i++) {
      boxes[i] = new Box();
    }
    return boxes;
  }

  /** Reads the word. */
  @Atomic
  public long get() {
    return value;
  }

  /** Writes the word without reading it. */
  @Atomic
  public void set(long newValue) {
    value = newValue;
  }

  /** Adds to the word. */
  @Atomic
  public void add(long amount) {
    value += amount;
  }

  /** Waits until the word is not zero, and exchanges it for zero. */
  @Atomic
  public long take() {
    long taken = value;
    if (taken == 0) {
      Stm.retry();
    }
    value = 0;
    return taken;
  }

  /** Waits until the word is zero, and writes it. */
  @Atomic
  public void put(long item) {
    if (value != 0) {
      Stm.retry();
    }
    value = item;
  }
}
