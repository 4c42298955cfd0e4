package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.SYNCHRONIZED;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.byContenders;

import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import dev.tacit.bench.server.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Many threads: how long their requests wait, and what is left of one thread's rate. */
final class ServerSuites {
  private ServerSuites() {}

  static Suite crowds(String name, List<String> workloads) {
    List<Cell> crowded = Cell.grid(workloads, List.of(TACIT, NO_TURNS), List.of(8, 64));
    Function<Cell, String> row = cell -> cell.workload() + ", " + cell.contender();
    Function<Cell, Quantity> kept =
        cell -> Quantity.slowestFork(cell).over(rate(cell.workload(), cell.contender(), 1));
    return new Suite(
        name,
        "What 8 and 64 threads keep of one thread's rate, in the slowest of their JVMs.",
        List.of(
            Figure.of(
                "Against one thread", "times its rate", crowded, row, Cell::threadLabel, kept)),
        crowded.stream()
            .map(cell -> Target.atLeast(0.7, cell + " against 1: slowest fork", kept.apply(cell)))
            .toList());
  }

  static Suite latency() {
    return new Suite(
        "latency",
        "The time of a request, among threads that share no data.",
        List.of(
            percentiles("server: 64 mostly idle threads", "server", 64),
            percentiles(
                "server-calls: the same, with a wait of 500 microseconds inside",
                "server-calls",
                64),
            percentiles("light: a mostly idle thread beside a busy one", "light", 2)),
        List.of());
  }

  private static Figure percentiles(String title, String workload, int threads) {
    List<Figure.Point> points = new ArrayList<>();
    for (String contender : List.of(TACIT, NO_TURNS, SYNCHRONIZED)) {
      for (String percentile : Sessions.PERCENTILES.keySet()) {
        Cell cell = new Cell(workload, contender, threads);
        points.add(new Figure.Point(contender, percentile, Quantity.gauge(cell, percentile)));
      }
    }
    return new Figure(title, "microseconds", points);
  }

  static Suite pools() {
    List<String> pools = Jobs.WORKER_COUNTS.stream().map(workers -> "pool-" + workers).toList();
    String rival = "arrayqueue";
    return new Suite(
        "pools",
        "A ThreadPoolExecutor with 2, 16 or 100 workers runs 20,000 empty tasks.",
        List.of(
            byContenders(
                "On TxQueue and on ArrayBlockingQueue",
                "milliseconds",
                Cell.grid(pools, List.of(TACIT, rival), List.of(1)),
                cell -> Quantity.time(cell).times(1e3))),
        pools.stream()
            .map(
                pool ->
                    Target.atMost(
                        3,
                        pool + ": time against ArrayBlockingQueue",
                        rate(pool, rival, 1).over(rate(pool, TACIT, 1))))
            .toList());
  }
}
