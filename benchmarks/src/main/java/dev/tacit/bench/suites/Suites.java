package dev.tacit.bench.suites;

import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import java.util.List;
import java.util.function.Function;

/** All suites, and the names that they share. */
public final class Suites {
  static final String TACIT = "tacit";
  static final String NO_TURNS = "tacit:adaptive=false";
  static final String DSTM = "tacit:engine=dstm,adaptive=false";
  static final String DSTM_WITH_TURNS = "tacit:engine=dstm";
  static final String NONE = "none";
  static final String SYNCHRONIZED = "synchronized";
  static final String REENTRANT_LOCK = "reentrantlock";
  static final String READ_WRITE_LOCK = "readwritelock";
  static final String SCALASTM = "scalastm";
  static final List<String> TACITS = List.of(TACIT, NO_TURNS, DSTM);
  static final String MILLIONS = "million transactions a second";

  private Suites() {}

  /** The first is the quick comparison. */
  public static List<Suite> all() {
    return List.of(
        CoreSuite.create(),
        CoreSuite.engines(),
        CostSuite.create(),
        EverydaySuites.shapes(),
        EverydaySuites.business(),
        ApplicationSuites.applications(),
        ApplicationSuites.cold(),
        ServerSuites.crowds("crowds", CoreSuite.WORKLOADS),
        ServerSuites.crowds("business-crowds", EverydaySuites.BUSINESS),
        ServerSuites.latency(),
        ServerSuites.snapshots(),
        ServerSuites.sleepers(),
        ServerSuites.pools(),
        ApplicationSuites.phasers(),
        PaperSuites.objects(),
        PaperSuites.karma("dstm"),
        PaperSuites.karma("wstm"),
        PaperSuites.steal());
  }

  /** Returns a suite that only lists these cells. */
  public static Suite adHoc(List<Cell> cells) {
    Figure rates =
        Figure.of(
            "Rates",
            "operations a second",
            cells,
            cell -> cell.workload() + ", " + cell.contender(),
            Cell::threadLabel,
            Quantity::rate);
    return new Suite("custom", "Cells named on the command line.", List.of(rates), List.of());
  }

  /** Returns a figure with a row for each contender and a column for each number of threads. */
  static Figure byThreads(
      String title, String unit, List<Cell> cells, Function<Cell, Quantity> quantity) {
    return Figure.of(title, unit, cells, Cell::contender, Cell::threadLabel, quantity);
  }

  /** Returns a figure with a row for each workload and a column for each contender. */
  static Figure byContenders(
      String title, String unit, List<Cell> cells, Function<Cell, Quantity> quantity) {
    return Figure.of(title, unit, cells, Cell::workload, Cell::contender, quantity);
  }

  /** Returns the target that crowds of threads keep most of one thread's rate. */
  static Target noCollapse(String workload, int threads) {
    return Target.atLeast(
        0.7,
        "%s: %d threads against 1".formatted(workload, threads),
        Quantity.rate(workload, TACIT, threads).over(Quantity.rate(workload, TACIT, 1)));
  }
}
