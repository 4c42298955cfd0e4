package dev.tacit.bench.plan;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Sync;
import dev.tacit.bench.catalog.Catalog;
import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.catalog.Workloads;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.suites.Suites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the command line asks for.
 *
 * @param toRun empty if only the report is wanted
 */
record Request(List<Suite> toRun, Forks forks, Path directory, boolean verbose) {
  static String usage() {
    StringBuilder suites = new StringBuilder();
    for (Suite suite : Suites.all()) {
      int cells = suite.cells().size();
      long seconds = Effort.NORMAL.perCell().multipliedBy(cells).toSeconds();
      suites.append("  %-14s %3d cells, about %d s%n".formatted(suite.name(), cells, seconds));
    }
    return """
        Usage:
          ./bench             the quick comparison: the suite "core"
          ./bench --all       every suite
          ./bench SUITE...    these suites
          ./bench --report    only rebuild the report from the JSON files
          ./bench WORKLOAD... CONTENDER... THREADS...
                              each combination, as in: ./bench bank tacit clojure 1 8

        Options:
          --long          three forks and iterations of a second, which takes about 10 times as long
          --smoke         only show that it works; the figures mean nothing
          --forks=N       JVMs for each cell
          --millis=N      the length of an iteration, in milliseconds
          --warmup=N      the most milliseconds that a JVM waits for its JIT compiler
          --out=DIR       where results go, instead of bench-results
          --jvm=FLAG      a further flag for the measured JVMs
          --prof=NAME     a JMH profiler, such as stack or jfr; implies --verbose
          --verbose       show JMH's output, instead of keeping it in SUITE.log
          --no-build      use the jars as they are

        Suites:
        %s
        Workloads: %s

        Contenders: %s, or tacit:OPTIONS as in tacit:engine=dstm,manager=karma
        """
        .formatted(
            suites,
            String.join(" ", workloadNames()),
            Stream.of(Sync.values()).map(Sync::toString).collect(Collectors.joining(" ")));
  }

  /**
   * Reads the arguments.
   *
   * @throws IllegalArgumentException with a line for the user
   */
  static Request parse(List<String> arguments) {
    Effort effort = Effort.NORMAL;
    if (arguments.contains("--smoke") || arguments.contains("--long")) {
      effort = arguments.contains("--long") ? Effort.LONG : Effort.SMOKE;
    }
    Path directory = Path.of(System.getProperty("bench.results", "bench-results"));
    List<String> jvmFlags = new ArrayList<>();
    List<String> profilers = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (String argument : arguments) {
      int split = argument.indexOf('=') + 1;
      String value = argument.substring(split);
      switch (split > 0 ? argument.substring(0, split) : argument) {
        case "--all", "--report", "--long", "--smoke", "--verbose", "--no-build" -> {}
        case "--forks=" -> effort = effort.withForks(positive(value));
        case "--millis=" -> effort = effort.withMillis(positive(value));
        case "--warmup=" -> effort = effort.withCompileMillis(positive(value));
        case "--out=" -> directory = Path.of(value);
        case "--jvm=" -> jvmFlags.add(value);
        case "--prof=" -> profilers.add(value);
        default -> words.add(argument);
      }
    }
    return new Request(
        select(words, arguments.contains("--all"), arguments.contains("--report")),
        new Forks(effort, jvmFlags, profilers),
        directory,
        arguments.contains("--verbose") || !profilers.isEmpty());
  }

  private static List<Suite> select(List<String> words, boolean all, boolean reportOnly) {
    List<Suite> suites = Suites.all();
    if (all || reportOnly) {
      if (!words.isEmpty() || (all && reportOnly)) {
        throw new IllegalArgumentException("Give --all, --report or names, but only one of them");
      }
      return all ? suites : List.of();
    }
    if (words.isEmpty()) {
      return List.of(suites.get(0));
    }
    List<Suite> named = suites.stream().filter(suite -> words.contains(suite.name())).toList();
    if (named.isEmpty()) {
      return List.of(Suites.adHoc(cells(words)));
    }
    for (String word : words) {
      if (named.stream().noneMatch(suite -> suite.name().equals(word))) {
        throw new IllegalArgumentException("'" + word + "' is not a suite");
      }
    }
    return named;
  }

  private static List<Cell> cells(List<String> words) {
    List<String> workloads = new ArrayList<>();
    List<String> contenders = new ArrayList<>();
    List<Integer> threads = new ArrayList<>();
    for (String word : words) {
      if (workloadNames().contains(word)) {
        workloads.add(word);
      } else if (word.matches("\\d+")) {
        threads.add(positive(word));
      } else if (word.startsWith("tacit:") || Sync.named(word).isPresent()) {
        contenders.add(Contender.parse(word).toString());
      } else {
        throw new IllegalArgumentException(
            "'" + word + "' is not an option, suite, workload, contender or number of threads");
      }
    }
    List<Cell> cells =
        Cell.grid(
            workloads,
            contenders.isEmpty() ? List.of("tacit") : contenders,
            threads.isEmpty() ? List.of(1) : threads);
    if (cells.isEmpty()) {
      throw new IllegalArgumentException("Name a workload; 'none' runs only on 1 thread");
    }
    cells.forEach(Request::requireVersion);
    return cells;
  }

  static void requireVersion(Cell cell) {
    Catalog<?> catalog = Jobs.ALL.names().contains(cell.workload()) ? Jobs.ALL : Workloads.ALL;
    catalog.get(cell.workload(), Contender.parse(cell.contender()).sync());
  }

  private static List<String> workloadNames() {
    return Stream.concat(Workloads.ALL.names().stream(), Jobs.ALL.names().stream()).toList();
  }

  private static int positive(String text) {
    if (!text.matches("[1-9]\\d{0,5}")) {
      throw new IllegalArgumentException("'" + text + "' is not a number from 1 to 999999");
    }
    return Integer.parseInt(text);
  }
}
