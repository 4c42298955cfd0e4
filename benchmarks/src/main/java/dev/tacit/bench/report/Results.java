package dev.tacit.bench.report;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import dev.tacit.bench.jmh.Gauges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The contents of one of JMH's JSON files. */
public final class Results {
  private record Metric(List<List<Double>> rawData) {
    Estimate estimate() {
      return Estimate.of(rawData.stream().flatMap(List::stream).mapToDouble(x -> x).toArray());
    }

    Estimate leastFork() {
      return rawData.stream()
          .map(fork -> new Metric(List.of(fork)).estimate())
          .min(Comparator.comparingDouble(Estimate::mean))
          .orElse(Estimate.MISSING);
    }
  }

  private record Run(
      int threads,
      int forks,
      int measurementIterations,
      String measurementTime,
      String jdkVersion,
      boolean reused,
      Map<String, String> params,
      Metric primaryMetric,
      Map<String, Metric> secondaryMetrics) {
    Cell cell() {
      return new Cell(
          requireNonNull(params.get("workload")),
          requireNonNull(params.get("contender")),
          Integer.parseInt(params.getOrDefault("threads", String.valueOf(threads))));
    }

    Metric rate() {
      return secondaryMetrics.getOrDefault(Gauges.BY_THE_CLOCK, primaryMetric);
    }

    String method() {
      String runs =
          forks == 0
              ? "new JVMs for each cell: " + measurementIterations
              : "forks: %d, each with %d iterations of %s"
                  .formatted(forks, measurementIterations, measurementTime);
      String flaw =
          threads > 1 && !secondaryMetrics.containsKey(Gauges.BY_THE_CLOCK)
              ? ", not timed by the clock"
              : "";
      return "%sJDK %s, %s%s"
          .formatted(reused ? "rivals from an earlier run, " : "", jdkVersion, runs, flaw);
    }
  }

  private final Map<Cell, Run> runs = new HashMap<>();
  private final LocalDate date;

  Results(Path file) throws IOException {
    date = LocalDate.ofInstant(Files.getLastModifiedTime(file).toInstant(), ZoneOffset.UTC);
    try {
      for (Run run : new Gson().fromJson(Files.readString(file), Run[].class)) {
        runs.put(run.cell(), run);
      }
    } catch (JsonParseException | NullPointerException e) {
      throw new IOException(
          file + " does not hold a suite's results; delete it or run it again", e);
    }
  }

  Estimate rate(Cell cell) {
    Run run = runs.get(cell);
    if (run == null) {
      return Estimate.MISSING;
    }
    return run.secondaryMetrics.containsKey(Gauges.STOPPED)
        ? Estimate.STOPPED
        : run.rate().estimate();
  }

  Estimate slowestFork(Cell cell) {
    Run run = runs.get(cell);
    return run == null ? Estimate.MISSING : run.rate().leastFork();
  }

  Estimate gauge(Cell cell, String name) {
    Run run = runs.get(cell);
    Metric metric = run == null ? null : run.secondaryMetrics.get(name);
    return metric == null ? Estimate.MISSING : metric.estimate();
  }

  /** Says when and how these were measured. */
  String provenance() {
    return "Measured on %s: %s."
        .formatted(
            date,
            runs.values().stream().map(Run::method).distinct().collect(Collectors.joining("; ")));
  }
}
