package dev.tacit.verification;

import dev.tacit.stm.Atomic;
import java.util.LinkedList;
import java.util.Queue;

/** Fills the heap in a transaction that runs alone, and has never been rolled back before. */
@SuppressWarnings("JdkObsolete") // Its many small objects are the point.
final class Gluttony {
  private static final Queue<long[]> ITEMS = new LinkedList<>();
  private static final int FIRST = 500;

  private Gluttony() {}

  @Atomic
  private static void add(long count) {
    for (long i = 0; i < count; i++) {
      ITEMS.add(new long[30]);
    }
  }

  public static void main(String[] arguments) {
    add(FIRST);
    try {
      add(Long.MAX_VALUE);
    } catch (OutOfMemoryError expected) {
      add(1);
      System.out.println(ITEMS.size() == FIRST + 1 ? "whole" : "torn at " + ITEMS.size());
    }
  }
}
