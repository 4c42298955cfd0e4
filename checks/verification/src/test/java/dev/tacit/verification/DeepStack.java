package dev.tacit.verification;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.Arrays;

/**
 * Recurses until the stack overflows, and tries a transaction at each depth on the way back, so the
 * overflow falls on each call that a commit makes. It prints "whole" if none was left half done.
 */
public final class DeepStack {
  private static final int ROUNDS = 60;
  private static final int SUCCESSES = 20;
  private static final long STACK_BYTES = 256 << 10;

  private final long[] words = new long[12];
  private boolean irrevocable;
  private long returned;
  private int successes;

  private DeepStack() {}

  public static void main(String[] args) throws InterruptedException {
    DeepStack test = new DeepStack();
    for (int round = 0; round < ROUNDS; round++) {
      test.irrevocable = round % 3 == 2;
      test.successes = 0;
      int shallow = round * round; // Later rounds run compiled, and in solo turns.
      Runnable script =
          () -> {
            for (int i = 0; i <= shallow; i++) {
              test.increment();
              test.returned++;
            }
            test.descend();
            test.report(Stm.inTransaction() ? "a transaction was left open" : test.inspect());
          };
      Thread thread = new Thread(null, script, "deep", STACK_BYTES);
      thread.setUncaughtExceptionHandler((unused, thrown) -> test.report(thrown.toString()));
      thread.start();
      thread.join(60_000);
      test.report(thread.isAlive() ? "stuck at " + Arrays.toString(thread.getStackTrace()) : null);
    }
    System.out.println("whole");
  }

  @SuppressWarnings("InfiniteRecursion") // It is meant to overflow.
  private void descend() {
    try {
      descend();
    } catch (StackOverflowError expected) {
      // This is the deepest frame.
    }
    if (successes < SUCCESSES) {
      try {
        increment();
        returned++;
        successes++;
      } catch (StackOverflowError expected) {
        // The transaction must have had no effect.
      }
    }
  }

  @Atomic
  private void increment() {
    words[0]++;
    if (irrevocable) {
      Stm.irrevocable();
    }
    for (int i = 1; i < words.length; i++) {
      words[i]++;
    }
  }

  private String inspect() {
    long[] seen = Stm.atomic(() -> words.clone());
    return Arrays.stream(seen).allMatch(word -> word == returned)
        ? null
        : returned + " calls returned, but the words are " + Arrays.toString(seen);
  }

  private void report(String fault) {
    if (fault != null) {
      System.out.println(fault);
      Runtime.getRuntime().halt(1);
    }
  }
}
