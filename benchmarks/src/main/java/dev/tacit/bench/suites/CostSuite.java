package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.gauge;
import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.report.Quantity.time;
import static dev.tacit.bench.suites.Suites.DSTM;
import static dev.tacit.bench.suites.Suites.NONE;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.TACITS;

import dev.tacit.bench.catalog.Workloads;
import dev.tacit.bench.costs.Launch;
import dev.tacit.bench.costs.ManyWords;
import dev.tacit.bench.jmh.Gauges;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What one thread pays: for a lookup, for size, for the agent and for diagnostics. */
final class CostSuite {
  private static final List<Integer> ONE = List.of(1);
  private static final String NANOS = "nanoseconds";

  private final List<Figure> figures = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();

  private CostSuite() {}

  static Suite create() {
    CostSuite suite = new CostSuite();
    suite.lookups();
    suite.allocation();
    suite.size();
    suite.arrayStore();
    suite.agent();
    suite.diagnostics();
    return new Suite("costs", "What one thread pays.", suite.figures, suite.targets);
  }

  private void lookups() {
    List<String> workloads = List.of("rbtree-get", "hashmap-get", "treemap-get");
    times("A lookup among 2,048 keys", workloads, List.of(NONE, TACIT, NO_TURNS, DSTM));
    for (String workload : workloads) {
      targets.add(
          Target.atMost(
              workload.equals("rbtree-get") ? 2 : 3,
              workload + ": time against no synchronization",
              rate(workload, NONE, 1).over(rate(workload, TACIT, 1))));
    }
  }

  private void allocation() {
    Function<Cell, Quantity> bytes = cell -> gauge(cell, Gauges.ALLOCATION);
    add("Allocation by a warm transaction", "bytes", List.of("bank", "rbtree-get"), TACITS, bytes);
    // JMH's own allocation leaves a trace; the smallest object has 16 bytes.
    targets.add(
        Target.atMost(0.1, "bank: bytes a transaction", bytes.apply(new Cell("bank", TACIT, 1))));
  }

  private void size() {
    List<String> workloads = Workloads.WORD_COUNTS.stream().map(n -> "words-" + n).toList();
    Function<Cell, Integer> words =
        cell -> Workloads.WORD_COUNTS.get(workloads.indexOf(cell.workload()));
    Function<Cell, Quantity> nanos = cell -> time(cell).times(1e9 / words.apply(cell));
    Function<Cell, Quantity> bytes = cell -> gauge(cell, ManyWords.LOG_BYTES);
    add("Time for each word read and written", NANOS, workloads, TACITS, nanos);
    add(
        "Log memory for each word read and written",
        "bytes",
        workloads,
        TACITS,
        cell -> bytes.apply(cell).times(1.0 / words.apply(cell)));
    List<Cell> sizes = Cell.grid(workloads, List.of(TACIT), ONE);
    String measure = "Ten times the words, worst step from 1,000 to 1,000,000: ";
    targets.add(Target.atMost(12, measure + "memory", worstStep(sizes, bytes)));
    targets.add(Target.atMost(2, measure + "time for each word", worstStep(sizes, nanos)));
  }

  private static Quantity worstStep(List<Cell> sizes, Function<Cell, Quantity> cost) {
    return Quantity.greatest(
        IntStream.range(1, sizes.size())
            .mapToObj(i -> cost.apply(sizes.get(i)).over(cost.apply(sizes.get(i - 1))))
            .toList());
  }

  private void arrayStore() {
    times(
        "One store into an array of 16 or of 1,000,000 elements",
        List.of("store-small", "store-large"),
        List.of(TACIT, DSTM));
    for (String contender : List.of(TACIT, DSTM)) {
      targets.add(
          Target.atMost(
              1.25,
              "A store into a large array against a small one: time on " + contender,
              rate("store-small", contender, 1).over(rate("store-large", contender, 1))));
    }
  }

  private void agent() {
    List<String> both = List.of(NONE, TACIT);
    times("A TreeMap lookup outside any transaction", List.of("outside"), both);
    targets.add(
        Target.atMost(
            1.05,
            "Code outside transactions: time with the agent against without",
            rate("outside", NONE, 1).over(rate("outside", TACIT, 1))));

    Function<Cell, Quantity> millis = cell -> time(cell).times(1e3);
    add(
        "A small program's whole run, without and with its one atomic call",
        "milliseconds",
        List.of("start-up", "first-call"),
        both,
        millis);
    targets.add(
        Target.atMost(
            200,
            "Milliseconds that the agent adds to start-up",
            millis
                .apply(new Cell("start-up", TACIT, 1))
                .minus(millis.apply(new Cell("start-up", NONE, 1)))));
    targets.add(
        Target.atMost(
            400,
            "Milliseconds for a first transaction with maps and a stream",
            gauge(new Cell("first-call", TACIT, 1), Launch.FIRST_CALL_MILLIS)));
  }

  private void diagnostics() {
    times(
        "Diagnostics off and on",
        List.of("bank", "rbtree-get"),
        List.of(TACIT, NO_TURNS, "tacit:diagnostics=on"));
  }

  private void times(String title, List<String> workloads, List<String> contenders) {
    add(title, NANOS, workloads, contenders, cell -> time(cell).times(1e9));
  }

  private void add(
      String title,
      String unit,
      List<String> workloads,
      List<String> contenders,
      Function<Cell, Quantity> quantity) {
    List<Cell> cells = Cell.grid(workloads, contenders, ONE);
    figures.add(Suites.byContenders(title, unit, cells, quantity));
  }
}
