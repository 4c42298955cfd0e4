package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.gauge;
import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.DSTM;
import static dev.tacit.bench.suites.Suites.DSTM_WITH_TURNS;
import static dev.tacit.bench.suites.Suites.MILLIONS;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.SCALASTM;
import static dev.tacit.bench.suites.Suites.byThreads;

import dev.tacit.bench.catalog.Workloads;
import dev.tacit.bench.paper.StealExperiment;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The experiments that the engines come from. */
final class PaperSuites {
  private static final List<String> WORKLOADS =
      Stream.of("intset", "upgrade", "rbtree", "lfucache", "stack", "counter")
          .map(name -> "paper-" + name)
          .toList();
  private static final List<String> MANAGERS =
      List.of(
          "karma",
          "karma-a",
          "karma-ab",
          "karma-abg",
          "karma-ag",
          "karma-b",
          "karma-bg",
          "karma-g",
          "aggressive",
          "polite",
          "polka",
          "timestamp");
  private static final List<Integer> OREC_COUNTS = List.of(1 << 20, 256, 16, 1);

  private PaperSuites() {}

  static Suite objects() {
    List<String> compared = List.of("paper-upgrade", "paper-rbtree");
    List<Cell> alone = new ArrayList<>(Cell.grid(WORKLOADS, List.of(DSTM), List.of(1)));
    alone.add(new Cell("paper-release", DSTM, 1));
    alone.addAll(Cell.grid(compared, List.of(DSTM_WITH_TURNS, SCALASTM), List.of(1)));
    List<Cell> crowded =
        Cell.grid(List.of("paper-counter"), List.of(NO_TURNS, DSTM), List.of(8, 16));
    return new Suite(
        "objects",
        "The Karma paper's benchmarks on the explicit API, with default managers.",
        List.of(
            Figure.of(
                "One thread", MILLIONS, alone, Cell::workload, Cell::contender, Quantity::millions),
            Figure.of(
                "Early release at 8 threads",
                MILLIONS,
                Cell.grid(List.of("paper-upgrade", "paper-release"), List.of(DSTM), List.of(8)),
                Cell::workload,
                Cell::contender,
                Quantity::millions),
            byThreads("ArrayCounter in a crowd", MILLIONS, crowded, Quantity::millions)),
        Cell.grid(compared, List.of(DSTM_WITH_TURNS, DSTM), List.of(1)).stream()
            .map(PaperSuites::levelWithScalaStm)
            .toList());
  }

  private static Target levelWithScalaStm(Cell ours) {
    return Target.atLeast(
        1,
        "%s: %s against ScalaSTM, 1 thread".formatted(ours.workload(), ours.contender()),
        rate(ours).over(rate(ours.workload(), SCALASTM, 1)));
  }

  static Suite karma(String engine) {
    List<Figure> figures = new ArrayList<>();
    Map<String, List<Quantity>> ratios = new LinkedHashMap<>();
    for (String workload : WORKLOADS) {
      Function<String, Quantity> rate =
          manager -> Quantity.millions(cell(workload, engine, manager));
      Quantity best = Quantity.greatest(MANAGERS.stream().map(rate).toList());
      List<Figure.Point> points = new ArrayList<>();
      for (String manager : MANAGERS) {
        points.add(new Figure.Point(manager, engine, rate.apply(manager)));
        ratios
            .computeIfAbsent(manager, key -> new ArrayList<>())
            .add(rate.apply(manager).over(best));
      }
      figures.add(new Figure(workload + " at 8 threads", MILLIONS, points));
    }
    List<Figure.Point> summary = new ArrayList<>();
    ratios.forEach(
        (manager, all) -> {
          summary.add(new Figure.Point(manager, "geometric mean", Quantity.geometricMean(all)));
          summary.add(new Figure.Point(manager, "worst benchmark", Quantity.least(all)));
        });
    figures.add(new Figure("Each manager against the best", "share of the best rate", summary));
    return new Suite(
        "karma-" + engine,
        "Karma with randomized abortion (a), backoff (b) and gain (g), and the other managers."
            + " Turns and priority are off, so only the manager settles conflicts.",
        figures,
        List.of());
  }

  private static Cell cell(String workload, String engine, String manager) {
    String options = "engine=%s,manager=%s,adaptive=false,maxattempts=1000000000";
    return new Cell(workload, "tacit:" + options.formatted(engine, manager), 8);
  }

  static Suite steal() {
    return new Suite(
        "steal",
        "The helping steal (wstm) and the merging steal (wstm-merge): two threads on the bank with"
            + " nonblocking=true, while 0, 1 or 4 more stall for 10 ms in each of their commits.",
        List.of(
            stealFigure("Throughput", MILLIONS, Quantity::millions),
            stealFigure(
                "Atomic operations for each commit",
                "operations",
                cell -> gauge(cell, StealExperiment.ATOMICS)),
            stealFigure(
                "Peak extra entries", "words", cell -> gauge(cell, StealExperiment.PEAK_ENTRIES))),
        List.of());
  }

  private static Figure stealFigure(String title, String unit, Function<Cell, Quantity> quantity) {
    List<Figure.Point> points = new ArrayList<>();
    for (int stallers : Workloads.STALLER_COUNTS) {
      for (int orecs : OREC_COUNTS) {
        for (String engine : List.of("wstm", "wstm-merge")) {
          String contender = "tacit:engine=" + engine + ",nonblocking=true,orecs=" + orecs;
          Cell cell = new Cell("steal-" + stallers, contender, 2);
          String row = stallers + " stalled, orecs=" + orecs;
          points.add(new Figure.Point(row, engine, quantity.apply(cell)));
        }
      }
    }
    return new Figure(title, unit, points);
  }
}
