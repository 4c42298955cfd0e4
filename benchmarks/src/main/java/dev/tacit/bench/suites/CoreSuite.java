package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.MILLIONS;
import static dev.tacit.bench.suites.Suites.NONE;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.SCALASTM;
import static dev.tacit.bench.suites.Suites.SYNCHRONIZED;
import static dev.tacit.bench.suites.Suites.TACIT;
import static dev.tacit.bench.suites.Suites.TACITS;
import static dev.tacit.bench.suites.Suites.byThreads;
import static dev.tacit.bench.suites.Suites.noCollapse;

import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Figure;
import dev.tacit.bench.report.Quantity;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.report.Target;
import java.util.ArrayList;
import java.util.List;

/** The four core structures against locks and the other STMs. */
final class CoreSuite {
  private static final List<String> WORKLOADS = List.of("intset", "rbtree", "counter", "bank");
  private static final List<String> TITLES =
      List.of(
          "intset: a sorted list, keys below 256, 20% updates",
          "rbtree: a red-black tree, keys below 4,096, 20% updates",
          "counter: 256 counters, all changed by each transaction",
          "bank: transfers between 2 of 1,024 accounts");
  private static final List<String> PEERS = List.of("multiverse", SCALASTM, "clojure");
  private static final List<Integer> THREADS = List.of(1, 2, 8);

  private CoreSuite() {}

  static Suite create() {
    List<String> contenders = new ArrayList<>(TACITS);
    contenders.addAll(PEERS);
    contenders.addAll(List.of(SYNCHRONIZED, "reentrantlock", NONE));
    List<Figure> figures = new ArrayList<>();
    for (int i = 0; i < WORKLOADS.size(); i++) {
      List<String> workload = List.of(WORKLOADS.get(i));
      List<Cell> cells = new ArrayList<>(Cell.grid(workload, contenders, THREADS));
      cells.addAll(Cell.grid(workload, TACITS, List.of(64)));
      figures.add(byThreads(TITLES.get(i), MILLIONS, cells, Quantity::millions));
    }
    figures.add(
        Figure.of(
            "Against the best other STM in each cell",
            "times its rate",
            Cell.grid(WORKLOADS, List.of(TACIT, NO_TURNS), THREADS),
            cell -> cell.workload() + ", " + cell.contender(),
            Cell::threadLabel,
            CoreSuite::againstPeers));
    return new Suite(
        "core",
        "Four structures on Tacit, three other STMs and locks. By default threads take solo"
            + " turns when that measures faster; adaptive=false shows an engine's own protocol.",
        figures,
        targets());
  }

  private static Quantity againstPeers(Cell ours) {
    List<Quantity> peers =
        PEERS.stream().map(peer -> rate(ours.workload(), peer, ours.threads())).toList();
    return rate(ours).over(Quantity.greatest(peers));
  }

  private static List<Target> targets() {
    List<Quantity> ratios =
        Cell.grid(WORKLOADS, List.of(TACIT), THREADS).stream()
            .map(CoreSuite::againstPeers)
            .toList();
    List<Target> targets = new ArrayList<>();
    String measure = "Against the best other STM at 1, 2 and 8 threads: ";
    targets.add(Target.atLeast(2, measure + "geometric mean", Quantity.geometricMean(ratios)));
    targets.add(Target.atLeast(0.9, measure + "worst cell", Quantity.least(ratios)));
    for (String workload : WORKLOADS) {
      targets.add(
          Target.atLeast(
              workload.equals("bank") ? 1 : 1.5,
              workload + ": 1 thread against the best other STM",
              againstPeers(new Cell(workload, TACIT, 1))));
      targets.add(noCollapse(workload, 8));
      targets.add(noCollapse(workload, 64));
    }
    return targets;
  }
}
