package dev.tacit.deployments.tools;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs under a coverage tool. Each marked line is reached in transactions only, or never. */
public final class Covered {
  private final List<String> notes = new ArrayList<>(List.of("kept"));
  private int count;

  interface Stepped {
    @Atomic
    static int step() {
      return 1; // line: in an interface
    }
  }

  public static void main(String[] args) {
    Covered first = new Covered();
    Covered second = new Covered();
    first.increment(second);
    System.out.printf(
        "overlapping: %d aborts, counts %d and %d%n",
        Stm.stats().aborts(), first.count, second.count);
    try {
      first.fail();
    } catch (IllegalStateException expected) {
      System.out.println("after a rollback: " + first.count + " " + first.notes);
    }
  }

  /** The other's transaction passes the same probes, and commits while this one is open. */
  @Atomic
  private void increment(Covered other) {
    count += Stepped.step(); // line: committed
    if (count > 1) {
      count = 0; // line: missed
    }
    incrementOnAnotherThread(other);
  }

  @NonTransactional
  private static void incrementOnAnotherThread(Covered other) {
    if (other != null) {
      CompletableFuture.runAsync(() -> other.increment(null), task -> new Thread(task).start())
          .join();
    }
  }

  @Atomic
  private void fail() {
    notes.replaceAll(
        note -> {
          count++; // line: in a lambda
          return "undone";
        });
    count++; // line: undone
    throw new IllegalStateException();
  }
}
