package dev.tacit.bench.plan;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Sync;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Suite;
import java.util.List;

/**
 * Which of a suite's cells to measure.
 *
 * @param workloads empty for all
 * @param threads empty for all
 * @param targetsOnly whether to leave out the cells that no target needs, if the suite has targets
 * @param reuse whether the figures of Tacit's rivals come from the last run
 */
record Selection(
    List<String> workloads, List<Integer> threads, boolean targetsOnly, boolean reuse) {
  List<Cell> of(Suite suite) {
    List<Cell> judged =
        suite.targets().stream().flatMap(target -> target.quantity().cells().stream()).toList();
    return suite.cells().stream()
        .filter(cell -> workloads.isEmpty() || workloads.contains(cell.workload()))
        .filter(cell -> threads.isEmpty() || threads.contains(cell.threads()))
        .filter(cell -> !targetsOnly || judged.isEmpty() || judged.contains(cell))
        .filter(cell -> !reuse || isTacit(cell.contender()))
        .toList();
  }

  static boolean isTacit(String contender) {
    return Contender.parse(contender).sync() == Sync.TACIT;
  }
}
