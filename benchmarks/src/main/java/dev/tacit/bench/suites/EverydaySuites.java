package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.MILLIONS;
import static dev.tacit.bench.suites.Suites.NONE;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.READ_WRITE_LOCK;
import static dev.tacit.bench.suites.Suites.REENTRANT_LOCK;
import static dev.tacit.bench.suites.Suites.SYNCHRONIZED;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.byContenders;
import static dev.tacit.bench.suites.Suites.byThreads;

import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import dev.tacit.bench.shapes.Shapes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Everyday code on warm threads, against locks. */
final class EverydaySuites {
  static final List<String> BUSINESS = List.of("browse", "quote", "checkout", "route");

  private EverydaySuites() {}

  static Suite shapes() {
    List<String> shapes = List.copyOf(Shapes.all().keySet());
    Function<Cell, Quantity> slowdown =
        cell -> rate(cell.workload(), SYNCHRONIZED, 1).over(rate(cell));
    List<Quantity> slowdowns =
        Cell.grid(shapes, List.of(TACIT), List.of(1)).stream().map(slowdown).toList();
    String measure = "Shapes, time against synchronized: ";
    return new Suite(
        "shapes",
        "Eight shapes of loop on one warm thread.",
        List.of(
            byContenders(
                "Against synchronized",
                "times its time",
                Cell.grid(shapes, List.of(TACIT, NO_TURNS), List.of(1)),
                slowdown),
            byContenders(
                "One run",
                "microseconds",
                Cell.grid(shapes, List.of(TACIT, NO_TURNS, SYNCHRONIZED), List.of(1)),
                cell -> Quantity.time(cell).times(1e6))),
        List.of(
            Target.atMost(4, measure + "geometric mean", Quantity.geometricMean(slowdowns)),
            Target.atMost(16, measure + "worst", Quantity.greatest(slowdowns))));
  }

  static Suite business() {
    List<String> contenders =
        List.of(NONE, TACIT, NO_TURNS, SYNCHRONIZED, REENTRANT_LOCK, READ_WRITE_LOCK);
    List<Figure> figures = new ArrayList<>();
    List<Target> targets = new ArrayList<>();
    for (String workload : BUSINESS) {
      figures.add(
          byThreads(
              workload,
              MILLIONS,
              Cell.grid(List.of(workload), contenders, List.of(1, 2)),
              Quantity::millions));
      targets.add(
          Target.atLeast(
              List.of("browse", "quote").contains(workload) ? 1.5 : 1,
              workload + ": 2 threads against the better lock",
              againstLocks(new Cell(workload, TACIT, 2))));
      targets.add(
          Target.atMost(
              5,
              workload + ": time with adaptive=false against plain code",
              againstPlain(new Cell(workload, NO_TURNS, 1))));
    }
    figures.add(
        byContenders(
            "Two threads against the better of synchronized and ReentrantLock",
            "times its rate",
            Cell.grid(BUSINESS, List.of(TACIT, NO_TURNS, READ_WRITE_LOCK), List.of(2)),
            EverydaySuites::againstLocks));
    figures.add(
        byContenders(
            "One thread against plain code",
            "times its time",
            Cell.grid(BUSINESS, List.of(TACIT, NO_TURNS), List.of(1)),
            EverydaySuites::againstPlain));
    return new Suite(
        "business", "Four kinds of request, beside three kinds of lock.", figures, targets);
  }

  private static Quantity againstLocks(Cell cell) {
    List<Quantity> locks =
        Stream.of(SYNCHRONIZED, REENTRANT_LOCK)
            .map(lock -> rate(cell.workload(), lock, cell.threads()))
            .toList();
    return rate(cell).over(Quantity.greatest(locks));
  }

  private static Quantity againstPlain(Cell cell) {
    return rate(cell.workload(), NONE, 1).over(rate(cell));
  }
}
