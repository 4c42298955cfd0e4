package dev.tacit.stm.internal.logs;

import org.jspecify.annotations.Nullable;

/**
 * Empties part of an array. A copy pays a garbage collector's barrier once, and a loop each time.
 */
final class Nulls {
  private static final int FEW = 8;
  private static final Object[] NULLS = new Object[1024];

  private Nulls() {}

  static void fill(@Nullable Object[] array, int from, int to) {
    if (to - from <= FEW) {
      for (int at = from; at < to; at++) {
        array[at] = null;
      }
      return;
    }
    for (int at = from; at < to; at += NULLS.length) {
      System.arraycopy(NULLS, 0, array, at, Math.min(NULLS.length, to - at));
    }
  }
}
