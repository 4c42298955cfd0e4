package dev.tacit.deployments.libraries;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.TreeMultimap;
import com.google.common.collect.TreeMultiset;
import dev.tacit.deployments.depot.Notebook;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.Map;

/** Has libraries store in transient fields that are null: to keep a view, or to make a change. */
public final class InSnapshots {
  private InSnapshots() {}

  public static void main(String[] arguments) {
    var multimap = ArrayListMultimap.<String, Integer>create();
    multimap.put("a", 1);
    var table = HashBasedTable.<String, String, Integer>create();
    table.put("b", "c", 2);
    var twoWay = HashBiMap.create(Map.of("d", 3));
    var fixed = ImmutableMap.of("e", 4, "f", 5);
    var bag = TreeMultiset.create(List.of("g", "h"));
    var sorted = ImmutableSortedSet.of(6, 7);
    var tree = TreeMultimap.create(multimap);
    print(() -> multimap.asMap().entrySet() + " " + multimap.keys());
    print(() -> table.rowMap().entrySet() + " " + table.columnMap().keySet());
    print(() -> twoWay.inverse().entrySet() + " " + fixed.entrySet().asList());
    print(() -> bag.entrySet().toString());
    print(() -> sorted.descendingSet() + " " + tree.asMap().keySet());

    Notebook notebook = new Notebook();
    notebook.write("k");
    System.out.println(Stm.snapshot(notebook::index));
    System.out.println(Stm.snapshot(() -> indexAcrossARefusal(notebook)));
    for (Runnable change :
        List.<Runnable>of(
            () -> notebook.lendTo("i"),
            () -> notebook.mark("j"),
            notebook::revise,
            () -> notebook.scribble("l"),
            () -> notebook.visit(1),
            () -> reviseAfterARefusal(notebook),
            () -> notebook.shelve("n"),
            () -> ignoreRefusal(() -> notebook.errata().add("o")))) {
      print(
          () -> {
            change.run();
            return "changed";
          });
    }
    System.out.println(notebook);
  }

  /** The refusal empties the cache, and the undoing of its block fills that again. */
  private static void reviseAfterARefusal(Notebook notebook) {
    notebook.index();
    try {
      Stm.atomic(() -> notebook.lendTo("m"));
    } catch (IllegalStateException refused) {
      notebook.revise();
    }
  }

  private static Notebook.Index indexAcrossARefusal(Notebook notebook) {
    Notebook.Index index = notebook.index();
    ignoreRefusal(() -> notebook.lendTo("p"));
    Stm.snapshot(() -> ignoreRefusal(() -> notebook.lendTo("q")));
    return index;
  }

  private static boolean ignoreRefusal(Runnable change) {
    try {
      change.run();
      return false;
    } catch (IllegalStateException refused) {
      return true;
    }
  }

  private static void print(Stm.Body<String, RuntimeException> body) {
    try {
      System.out.println(Stm.snapshot(body));
    } catch (IllegalStateException refused) {
      System.out.println(refused.getMessage().replaceFirst(",.*", ""));
    }
  }
}
