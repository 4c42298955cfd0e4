package dev.tacit.verification;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Txn;

/** Has a reader make its first write at every depth near the end of the stack. */
final class DeepReader {
  private static final int OVERFLOWS = 100;
  private static final int PADDINGS = 8;

  private static int count;

  private DeepReader() {}

  @Atomic
  private static void incrementAt(int depth) {
    descend(depth);
  }

  private static void descend(int depth) {
    if (depth == 0) {
      count++;
    } else {
      descend(depth - 1);
    }
  }

  private static void pad(int frames, int depth) {
    if (frames == 0) {
      incrementAt(depth);
    } else {
      pad(frames - 1, depth);
    }
  }

  private static void sweep() {
    int returned = 0;
    for (int round = 0, overflows = 0; overflows < OVERFLOWS; round++) {
      Backstage.expectToRead(Txn.acquire());
      try {
        pad(round % PADDINGS, round / PADDINGS);
        returned++;
      } catch (StackOverflowError expected) {
        overflows++;
      }
    }
    System.out.println(Stm.atomic(() -> count) == returned ? "whole" : "torn");
  }

  public static void main(String[] arguments) {
    incrementAt(1);
    count = 0;
    new Thread(null, DeepReader::sweep, "small stack", 200 * 1024).start();
  }
}
