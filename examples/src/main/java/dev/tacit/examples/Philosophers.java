package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;

/** The dining philosophers. Each takes both forks or neither, so no order of forks is needed. */
public final class Philosophers {
  private static final int SEATS = 5;
  private static final int MEALS = 1_000;

  private static final class Fork {
    boolean taken;
    int uses;
  }

  private Philosophers() {}

  @Atomic
  private static void pickUp(Fork fork) {
    if (fork.taken) {
      Stm.retry();
    }
    fork.taken = true;
  }

  @Atomic
  private static void putDown(Fork left, Fork right) {
    left.taken = false;
    right.taken = false;
  }

  private static void dine(Fork left, Fork right) {
    Stm.atomic(
        () -> {
          pickUp(left);
          pickUp(right); // If this waits, the left fork is back on the table meanwhile.
        });
    left.uses++; // Plain code: whoever holds a fork has it alone.
    right.uses++;
    putDown(left, right);
  }

  /** Prints how often each fork was used, which is twice for each meal if none was ever shared. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    Stm.requireAgent();
    Fork[] forks = new Fork[SEATS];
    Arrays.setAll(forks, seat -> new Fork());
    Workers.run(
        SEATS,
        seat -> {
          for (int meal = 0; meal < MEALS; meal++) {
            dine(forks[seat], forks[(seat + 1) % SEATS]);
          }
        });
    System.out.println(SEATS + " philosophers ate " + MEALS + " meals each");
    System.out.println("Uses of each fork: " + Arrays.stream(forks).map(f -> f.uses).toList());
  }
}
