package dev.tacit.deployments.libraries;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.Vector;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Has a plain thread use an object under its monitor between a transaction's write and its end.
 * Each time, one of the two updates is at stake. It prints the classes of the monitors.
 */
@SuppressWarnings({"JdkObsolete", "UnusedVariable"}) // It is about such classes, and their writes.
public final class CuttingIn {
  private static final class Tally {
    int count;

    synchronized void add() {
      count++;
    }
  }

  private static final class Outbox {
    List<String> waiting = new ArrayList<>(List.of("old"));

    synchronized void amend() {
      waiting.set(0, "new");
    }

    synchronized void drain() {
      waiting = new ArrayList<>(waiting);
    }
  }

  private static final class Pair {
    int left;
    int right;

    synchronized void addLeft() {
      left++;
    }

    synchronized void addRight() {
      right++;
    }
  }

  private static boolean hasCutIn;

  private CuttingIn() {}

  public static void main(String[] arguments) {
    List<Tally> tallies = Stream.generate(Tally::new).limit(100).toList();
    race(tallies.get(0), () -> tallies.forEach(Tally::add), tallies.get(50)::add);

    Vector<Integer> full = new Vector<>(List.of(1, 2));
    race(full, () -> full.set(0, 3), () -> full.add(4));

    Outbox outbox = new Outbox();
    race(outbox, outbox::amend, outbox::drain);

    Hashtable<Integer, Integer> table = new Hashtable<>();
    for (int key = 0; key < 100; key++) {
      table.put(key, key);
    }
    race(table, () -> table.replaceAll((key, value) -> value + 1), () -> table.put(50, -1));

    // Two monitors in one transaction.
    StringBuffer text = new StringBuffer("a");
    Pair pair = new Pair();
    Runnable both =
        () -> {
          text.append('b');
          pair.addLeft();
        };
    race(text, both, both);
    System.out.println(Pair.class.getName());

    // Nothing is at stake here.
    race(null, pair::addRight, pair::addLeft);
  }

  private static void race(Object monitor, Runnable inTransaction, Runnable plainly) {
    hasCutIn = false;
    Stm.atomic(
        () -> {
          inTransaction.run();
          cutIn(plainly);
        });
    if (monitor != null) {
      System.out.println(monitor.getClass().getName());
    }
  }

  @NonTransactional
  private static void cutIn(Runnable plainly) {
    if (!hasCutIn) {
      hasCutIn = true;
      CompletableFuture.runAsync(plainly).join();
    }
  }
}
