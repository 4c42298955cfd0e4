package dev.tacit.deployments.libraries;

import dev.tacit.deployments.depot.Batch;
import dev.tacit.deployments.depot.Ledger;
import dev.tacit.deployments.depot.Notebook;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.Vector;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Rolls back around a library in each way, and prints what is left. */
@SuppressWarnings("JdkObsolete") // They must roll back too.
public final class WhatStays {
  private final List<Integer> heard = new ArrayList<>();
  private int count;

  public static void main(String[] arguments) {
    revocable();
    for (int style = 0; style < Ledger.ofEachStyle().size(); style++) {
      int chosen = style;
      Supplier<Ledger> ledgers = () -> Ledger.ofEachStyle().get(chosen);
      System.out.println(
          String.join(
              "; ",
              new WhatStays().callback(ledgers.get()),
              new WhatStays().failingCallback(ledgers.get()),
              new WhatStays().nestedBlock(ledgers.get()),
              new WhatStays().blockInCallback(ledgers.get()),
              new WhatStays().argument(ledgers.get())));
    }
    acrossCalls();
  }

  private static void acrossCalls() {
    Batch batch = new Batch();
    Undo.after(
        () -> {
          batch.begin();
          batch.add("a");
          batch.end();
        });
    System.out.println("batch " + batch);
  }

  private synchronized void countUp() {
    count++;
  }

  private static void revocable() {
    WhatStays own = new WhatStays();
    Notebook notebook = new Notebook();
    Vector<Integer> vector = new Vector<>();
    Hashtable<Integer, Integer> table = new Hashtable<>();
    Undo.after(
        () -> {
          own.countUp();
          notebook.write("a");
          vector.add(notebook.size());
          table.put(1, 1);
          Ledger.withMonitor().add(1);
        });
    System.out.printf(
        "own %d, notebook %d, %s, %s, %d irrevocable%n",
        own.count, notebook.size(), vector, table, Stm.stats().irrevocables());
  }

  private String callback(Ledger ledger) {
    Undo.after(
        () -> {
          count++;
          ledger.add(5, () -> heard.add(count++));
          count++;
        });
    return "callback " + state(ledger);
  }

  private String failingCallback(Ledger ledger) {
    Undo.after(
        () ->
            ledger.add(
                5,
                () -> {
                  heard.add(count++);
                  throw new CancellationException("from inside");
                }));
    return "failing " + state(ledger);
  }

  private String nestedBlock(Ledger ledger) {
    Stm.atomic(
        () -> {
          count++;
          Undo.after(() -> ledger.add(5, () -> heard.add(count++)));
          ledger.add(1);
        });
    return "nested " + state(ledger);
  }

  private String blockInCallback(Ledger ledger) {
    Undo.after(() -> ledger.add(5, () -> Stm.atomic(() -> heard.add(count++))));
    return "block " + state(ledger);
  }

  private String argument(Ledger ledger) {
    heard.add(7);
    Undo.after(() -> ledger.addAndCopy(5, heard));
    return "argument " + state(ledger);
  }

  private String state(Ledger ledger) {
    return ledger.audit() + " " + count + " " + heard;
  }
}
