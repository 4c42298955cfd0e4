package dev.tacit.bench.plan;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Sync;
import dev.tacit.bench.catalog.Application;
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
 * @param directSeconds how long each cell runs without JMH, or zero to measure it with JMH
 */
record Request(
    List<Suite> toRun,
    Selection selection,
    Forks forks,
    int directSeconds,
    Path directory,
    boolean verbose) {
  private static final int DIRECT_SECONDS = 10;

  static String usage() {
    StringBuilder suites = new StringBuilder();
    for (Suite suite : Suites.all()) {
      int cells = suite.cells().size();
      long seconds = Effort.NORMAL.perCell().multipliedBy(cells).toSeconds();
      suites.append("  %-16s %3d cells, about %d s%n".formatted(suite.name(), cells, seconds));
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
          --quick         rough figures: short runs of only those cells that a target needs
          --only=A,B      only the cells of these workloads, or of these numbers of threads
          --reuse         only Tacit's cells; the others' figures stay from the last run
          --agent=JAR     measure this agent's jar, and build only if the benchmarks have changed
          --direct[=N]    run each cell in one JVM without JMH for N seconds, or 10, to profile it
          --limit=N       the seconds that a cold JVM may work, or that a fork or job may run over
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
    if (arguments.contains("--long")) {
      effort = Effort.LONG;
    } else if (arguments.contains("--smoke")) {
      effort = Effort.SMOKE;
    } else if (arguments.contains("--quick")) {
      effort = Effort.QUICK;
    }
    int directSeconds = 0;
    List<String> only = new ArrayList<>();
    Path directory = Path.of(System.getProperty("bench.results", "bench-results"));
    List<String> jvmFlags = new ArrayList<>();
    List<String> profilers = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (String argument : arguments) {
      int split = argument.indexOf('=') + 1;
      String value = argument.substring(split);
      switch (split > 0 ? argument.substring(0, split) : argument) {
        case "--all",
            "--report",
            "--long",
            "--smoke",
            "--verbose",
            "--no-build",
            "--quick",
            "--reuse" -> {}
        case "--only=" -> only.addAll(List.of(value.split(",", -1)));
        case "--direct" -> directSeconds = DIRECT_SECONDS;
        case "--direct=" -> directSeconds = positive(value);
        case "--limit=" -> effort = effort.withLimitSeconds(positive(value));
        case "--forks=" -> effort = effort.withForks(positive(value));
        case "--millis=" -> effort = effort.withMillis(positive(value));
        case "--warmup=" -> effort = effort.withCompileMillis(positive(value));
        case "--out=" -> directory = Path.of(value);
        case "--jvm=" -> jvmFlags.add(value);
        case "--prof=" -> profilers.add(value);
        default -> words.add(argument);
      }
    }
    List<Suite> toRun = select(words, arguments.contains("--all"), arguments.contains("--report"));
    Selection selection =
        selection(only, arguments.contains("--quick"), arguments.contains("--reuse"));
    for (Suite suite : toRun) {
      List<Cell> cells = selection.of(suite);
      if (cells.isEmpty()) {
        throw new IllegalArgumentException(
            "The options leave no cell of " + suite.name() + " to run");
      }
      boolean anyCold = cells.stream().map(Cell::workload).anyMatch(Application::isColdName);
      if (!profilers.isEmpty() && (anyCold || directSeconds > 0)) {
        throw new IllegalArgumentException(
            "--prof needs a fork of JMH; for a cold or direct run use --jvm");
      }
    }
    return new Request(
        toRun,
        selection,
        new Forks(effort, jvmFlags, profilers),
        directSeconds,
        directory,
        arguments.contains("--verbose") || !profilers.isEmpty());
  }

  private static Selection selection(List<String> only, boolean quick, boolean reuse) {
    List<String> workloads = only.stream().filter(workloadNames()::contains).toList();
    List<Integer> threads = new ArrayList<>();
    for (String word : only) {
      if (word.matches("\\d+")) {
        threads.add(positive(word));
      } else if (!workloads.contains(word)) {
        throw new IllegalArgumentException("'" + word + "' is not a workload or number of threads");
      }
    }
    return new Selection(workloads, threads, quick, reuse);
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
    Catalog<?> catalog =
        catalogs().filter(each -> each.names().contains(cell.workload())).findFirst().orElseThrow();
    catalog.get(cell.workload(), Contender.parse(cell.contender()).sync());
  }

  private static List<String> workloadNames() {
    return catalogs().flatMap(catalog -> catalog.names().stream()).toList();
  }

  private static Stream<Catalog<?>> catalogs() {
    return Stream.of(Workloads.ALL, Jobs.ALL, Jobs.COLD);
  }

  private static int positive(String text) {
    if (!text.matches("[1-9]\\d{0,5}")) {
      throw new IllegalArgumentException("'" + text + "' is not a number from 1 to 999999");
    }
    return Integer.parseInt(text);
  }
}
