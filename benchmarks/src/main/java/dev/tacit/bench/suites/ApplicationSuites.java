package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.DSTM;
import static dev.tacit.bench.suites.Suites.MILLIONS;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.SYNCHRONIZED;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.byThreads;
import static dev.tacit.bench.suites.Suites.noCollapse;

import dev.tacit.bench.catalog.Application;
import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Larger programs. */
final class ApplicationSuites {
  private static final String MILLIS = "milliseconds for the job";

  private ApplicationSuites() {}

  static Suite applications() {
    List<String> jobs = Stream.of(Application.values()).map(Application::warmName).toList();
    List<Figure> figures = new ArrayList<>();
    List<Target> targets = new ArrayList<>();
    figures.add(
        byThreads(
            "bigtree: a red-black tree that holds 65,536 keys, 98% lookups",
            MILLIONS, cells("bigtree", List.of(SYNCHRONIZED)), Quantity::millions));
    for (String job : jobs) {
      List<String> rivals =
          job.equals("synflood") ? List.of("bucketlocks", "anchor") : List.of(SYNCHRONIZED);
      figures.add(byThreads(job, MILLIS, cells(job, rivals), ApplicationSuites::millis));
    }
    for (String workload : List.of("bigtree", "lee")) {
      targets.add(
          Target.atLeast(
              1.5,
              workload + ": 2 threads against synchronized",
              rate(workload, TACIT, 2).over(rate(workload, SYNCHRONIZED, 2))));
    }
    for (String job : jobs) {
      targets.add(noCollapse(job, 8));
      targets.add(noCollapse(job, 64));
    }
    return new Suite(
        "applications", "Larger programs, beside their lock-based versions.", figures, targets);
  }

  static Suite cold() {
    List<String> jobs = Jobs.COLD.names();
    List<Integer> threads = List.of(1, 2, 8);
    List<Cell> ours = Cell.grid(jobs, List.of(TACIT), threads);
    Function<Cell, Quantity> lock =
        cell -> millis(new Cell(cell.workload(), SYNCHRONIZED, cell.threads()));
    Function<Cell, Quantity> ofAllowance =
        cell -> millis(cell).over(lock.apply(cell).times(2.5).plus(400));
    return new Suite(
        "cold",
        "The applications in a new JVM each, from its launch to the end of the work, beside one lock"
            + " without the agent.",
        List.of(
            Figure.of(
                "From a cold JVM",
                MILLIS,
                Cell.grid(jobs, List.of(TACIT, SYNCHRONIZED), threads),
                cell -> cell.workload() + ", " + cell.contender(),
                Cell::threadLabel,
                ApplicationSuites::millis),
            Figure.of(
                "Against one lock",
                "times its time",
                ours,
                Cell::workload,
                Cell::threadLabel,
                cell -> millis(cell).over(lock.apply(cell)))),
        ours.stream()
            .map(
                cell ->
                    Target.atMost(
                        1,
                        "%s, %s: share of 2.5 times the lock plus 0.4 s"
                            .formatted(cell.workload(), cell.threadLabel()),
                        ofAllowance.apply(cell)))
            .toList());
  }

  static Suite phasers() {
    List<Cell> cells =
        Cell.grid(
            List.of("barrier", "ring", "sor", "fdtd"), List.of(TACIT, "jdkphaser"), List.of(2, 8));
    Figure times =
        Figure.of(
            "TxPhaser and java.util.concurrent.Phaser",
            MILLIS,
            cells,
            cell -> cell.workload() + ", " + cell.threadLabel(),
            Cell::contender,
            ApplicationSuites::millis);
    return new Suite(
        "phasers",
        "1,000 barriers, 2,000 passes round a ring, and 400 sweeps of two grids of 128 by 128.",
        List.of(times),
        List.of());
  }

  private static List<Cell> cells(String workload, List<String> rivals) {
    List<String> contenders = Stream.concat(Stream.of(TACIT), rivals.stream()).toList();
    List<Cell> cells = new ArrayList<>(Cell.grid(List.of(workload), contenders, List.of(1, 2)));
    cells.addAll(Cell.grid(List.of(workload), List.of(NO_TURNS, DSTM), List.of(2)));
    cells.addAll(Cell.grid(List.of(workload), contenders.subList(0, 2), List.of(8, 64)));
    return cells;
  }

  private static Quantity millis(Cell cell) {
    return Quantity.time(cell).times(1e3);
  }
}
