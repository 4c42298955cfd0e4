package dev.tacit.bench.report;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Sync;
import java.util.ArrayList;
import java.util.List;

/** One measurement: a workload, run by a contender on some threads. */
public record Cell(String workload, String contender, int threads) {
  /** Returns every combination, except an unsynchronized one on several threads. */
  public static List<Cell> grid(
      List<String> workloads, List<String> contenders, List<Integer> threadCounts) {
    List<Cell> cells = new ArrayList<>();
    for (String workload : workloads) {
      for (int threads : threadCounts) {
        for (String contender : contenders) {
          if (threads == 1 || Contender.parse(contender).sync() != Sync.NONE) {
            cells.add(new Cell(workload, contender, threads));
          }
        }
      }
    }
    return cells;
  }

  public String threadLabel() {
    return threads + (threads == 1 ? " thread" : " threads");
  }

  @Override
  public String toString() {
    return workload + ", " + contender + ", " + threadLabel();
  }
}
