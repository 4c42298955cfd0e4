package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.DSTM_WITH_TURNS;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.SYNCHRONIZED;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.byContenders;
import static dev.tacit.bench.suites.Suites.byThreads;

import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import dev.tacit.bench.server.Percentiles;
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
      for (String percentile : Percentiles.SHARES.keySet()) {
        Cell cell = new Cell(workload, contender, threads);
        points.add(new Figure.Point(contender, percentile, Quantity.gauge(cell, percentile)));
      }
    }
    return new Figure(title, "microseconds", points);
  }

  static Suite snapshots() {
    List<String> contenders = List.of(TACIT, NO_TURNS, DSTM_WITH_TURNS, SYNCHRONIZED);
    List<Target> targets = new ArrayList<>();
    for (String contender : List.of(TACIT, DSTM_WITH_TURNS)) {
      Cell alone = new Cell("audit", contender, 1);
      Cell beside = new Cell("audit", contender, 2);
      Quantity oneAudit = Quantity.time(alone).times(1e6 / Jobs.AUDITS);
      targets.add(
          Target.atLeast(
              0.25,
              contender + ": audits beside transfers against alone",
              rate(beside).over(rate(alone))));
      targets.add(
          Target.atMost(
              0.1,
              contender + ": p90 of a transfer against one audit",
              Quantity.gauge(beside, "p90").over(oneAudit)));
    }
    return new Suite(
        "snapshots",
        "Audits of 200,000 accounts, alone and beside a thread of transfers.",
        List.of(
            byThreads(
                "Audits",
                "a second",
                Cell.grid(List.of("audit"), contenders, List.of(1, 2)),
                cell -> rate(cell).times(Jobs.AUDITS)),
            percentiles("A transfer beside the audits", "audit", 2)),
        targets);
  }

  static Suite sleepers() {
    Function<Cell, Quantity> cost = cell -> rate("bank", cell.contender(), 1).over(rate(cell));
    List<Cell> cells = Cell.grid(List.of("bank-sleepers"), List.of(TACIT, NO_TURNS), List.of(1));
    return new Suite(
        "sleepers",
        "The bank, while eight threads wait in retry for something else.",
        List.of(byContenders("Against the bank with no sleeper", "times its time", cells, cost)),
        cells.stream()
            .map(cell -> Target.atMost(1.2, cell + ": time against the bank", cost.apply(cell)))
            .toList());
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
