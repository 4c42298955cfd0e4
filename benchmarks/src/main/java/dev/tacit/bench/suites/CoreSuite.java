package dev.tacit.bench.suites;

import static dev.tacit.bench.report.Quantity.rate;
import static dev.tacit.bench.suites.Suites.DSTM;
import static dev.tacit.bench.suites.Suites.MILLIONS;
import static dev.tacit.bench.suites.Suites.NONE;
import static dev.tacit.bench.suites.Suites.NO_TURNS;
import static dev.tacit.bench.suites.Suites.REENTRANT_LOCK;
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
  static final List<String> WORKLOADS = List.of("intset", "rbtree", "counter", "bank");
  private static final List<String> TITLES =
      List.of(
          "intset: a sorted list, keys below 256, 20% updates",
          "rbtree: a red-black tree, keys below 4,096, 20% updates",
          "counter: 256 counters, all changed by each transaction",
          "bank: transfers between 2 of 1,024 accounts");
  private static final List<String> PEERS = List.of("multiverse", SCALASTM, "clojure");
  private static final String BANK_INSIDE = "bank-inside";
  private static final List<Integer> THREADS = List.of(1, 2, 8);

  private CoreSuite() {}

  static Suite create() {
    List<String> contenders = new ArrayList<>(TACITS);
    contenders.addAll(PEERS);
    contenders.addAll(List.of(SYNCHRONIZED, REENTRANT_LOCK, NONE));
    List<Figure> figures = new ArrayList<>();
    for (int i = 0; i < WORKLOADS.size(); i++) {
      List<String> workload = List.of(WORKLOADS.get(i));
      List<Cell> cells = new ArrayList<>(Cell.grid(workload, contenders, THREADS));
      cells.addAll(Cell.grid(workload, TACITS, List.of(64)));
      figures.add(byThreads(TITLES.get(i), MILLIONS, cells, Quantity::millions));
    }
    figures.add(
        byThreads(
            "bank-inside: the bank, with the accounts looked up inside the transaction",
            MILLIONS,
            Cell.grid(List.of(BANK_INSIDE), List.of(TACIT, NO_TURNS, SYNCHRONIZED), THREADS),
            Quantity::millions));
    figures.add(againstPeers(Cell.grid(WORKLOADS, List.of(TACIT, NO_TURNS), THREADS)));
    return new Suite(
        "core",
        "Four structures on Tacit, three other STMs and locks. By default threads take"
            + " turns when that measures faster; adaptive=false shows an engine's own protocol.",
        figures,
        targets());
  }

  static Suite engines() {
    List<Cell> cells = new ArrayList<>(Cell.grid(WORKLOADS, List.of(NO_TURNS, DSTM), THREADS));
    cells.addAll(Cell.grid(List.of(BANK_INSIDE), List.of(NO_TURNS), THREADS));
    List<String> withBankInside =
        WORKLOADS.stream().map(name -> name.equals("bank") ? BANK_INSIDE : name).toList();
    String measure = "adaptive=false against the best other STM, geometric mean";
    return new Suite(
        "engines",
        "The engines' own protocols on the four structures, beside three other STMs.",
        List.of(againstPeers(cells)),
        List.of(
            Target.atLeast(1.5, measure, meanAgainstPeers(WORKLOADS, NO_TURNS)),
            Target.atLeast(
                1.5, measure + ": with bank-inside", meanAgainstPeers(withBankInside, NO_TURNS)),
            Target.atLeast(0.8, measure + ": DSTM", meanAgainstPeers(WORKLOADS, DSTM))));
  }

  private static Quantity meanAgainstPeers(List<String> workloads, String contender) {
    return Quantity.geometricMean(
        Cell.grid(workloads, List.of(contender), THREADS).stream()
            .map(CoreSuite::againstPeers)
            .toList());
  }

  private static Figure againstPeers(List<Cell> cells) {
    return Figure.of(
        "Against the best other STM in each cell",
        "times its rate",
        cells,
        cell -> cell.workload() + ", " + cell.contender(),
        Cell::threadLabel,
        CoreSuite::againstPeers);
  }

  /** The other STMs track only their refs, so they have one bank wherever the lookup is. */
  private static Quantity againstPeers(Cell ours) {
    String workload = ours.workload().equals(BANK_INSIDE) ? "bank" : ours.workload();
    List<Quantity> peers =
        PEERS.stream().map(peer -> rate(workload, peer, ours.threads())).toList();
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
