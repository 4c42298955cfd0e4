package dev.tacit.bench.plan;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Workloads;
import dev.tacit.bench.jmh.Gauges;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;

/** The {@code bench} command. */
public final class Main {
  private Main() {}

  /** Measures every combination of the workloads, contenders and thread counts that are named. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    List<String> workloads = new ArrayList<>();
    List<String> contenders = new ArrayList<>();
    List<Integer> threads = new ArrayList<>();
    List<String> flags = new ArrayList<>();
    List<String> profilers = new ArrayList<>();
    Effort effort = Effort.NORMAL;
    boolean verbose = false;
    for (String word : arguments) {
      if (word.equals("--smoke") || word.equals("--long")) {
        effort = word.equals("--long") ? Effort.LONG : Effort.SMOKE;
      } else if (word.equals("--verbose")) {
        verbose = true;
      } else if (word.startsWith("--jvm=")) {
        flags.add(word.substring("--jvm=".length()));
      } else if (word.startsWith("--prof=")) {
        profilers.add(word.substring("--prof=".length()));
      } else if (word.matches("\\d+")) {
        threads.add(Integer.parseInt(word));
      } else if (Workloads.names().contains(word)) {
        workloads.add(word);
      } else if (!word.equals("--no-build")) {
        contenders.add(Contender.parse(word).toString());
      }
    }
    PrintStream log =
        verbose ? System.out : new PrintStream(java.io.OutputStream.nullOutputStream());
    Forks forks = new Forks(effort, flags, profilers, log);
    for (Cell cell : Cell.grid(workloads, contenders, threads)) {
      RunResult result = forks.measure(cell);
      var primary = result.getPrimaryResult().getStatistics();
      System.out.printf(
          "%-50s %,14.0f/s +-%3.0f%%",
          cell, primary.getMean(), 100 * primary.getMeanErrorAt(0.95) / primary.getMean());
      for (String gauge : List.of(Gauges.ABORTS, "gc.alloc.rate.norm")) {
        if (result.getSecondaryResults().containsKey(gauge)) {
          System.out.printf("  %s %.3f", gauge, result.getSecondaryResults().get(gauge).getScore());
        }
      }
      System.out.println();
    }
  }
}
