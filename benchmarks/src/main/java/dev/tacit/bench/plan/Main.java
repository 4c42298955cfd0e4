package dev.tacit.bench.plan;

import static java.util.Objects.requireNonNull;

import dev.tacit.bench.jmh.Gauges;
import dev.tacit.bench.report.Cell;
import dev.tacit.bench.report.Report;
import dev.tacit.bench.report.Suite;
import dev.tacit.bench.suites.Suites;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.util.Statistics;

/** The {@code bench} command. */
public final class Main {
  private final Request request;
  private final int total;
  private final long start = System.nanoTime();
  private final List<Cell> failed = new ArrayList<>();
  private int done;

  private Main(Request request) {
    this.request = request;
    this.total =
        request.toRun().stream().mapToInt(suite -> request.selection().of(suite).size()).sum();
  }

  /** Exits with 1 if a cell failed, and with 2 if the request cannot be carried out. */
  public static void main(String[] arguments) {
    if (List.of(arguments).contains("--help")) {
      System.out.print(Request.usage());
      return;
    }
    try {
      System.exit(new Main(Request.parse(List.of(arguments))).run() ? 0 : 1);
    } catch (IllegalArgumentException e) {
      System.err.println("bench: " + e.getMessage() + ". See ./bench --help.");
    } catch (IOException e) {
      System.err.println("bench: " + e);
    }
    System.exit(2);
  }

  private boolean run() throws IOException {
    if (request.directSeconds() > 0) {
      runDirectly();
    } else {
      measure();
    }
    failed.forEach(cell -> System.err.println("bench: FAILED: " + cell));
    return failed.isEmpty();
  }

  private void runDirectly() throws IOException {
    for (Suite suite : request.toRun()) {
      for (Cell cell : request.selection().of(suite)) {
        System.out.println(cell);
        if (!request.forks().runDirectly(cell, request.directSeconds())) {
          failed.add(cell);
        }
      }
    }
  }

  private void measure() throws IOException {
    Path directory = request.directory();
    List<Suite> suites = Suites.all();
    for (Suite suite : request.toRun()) {
      Files.createDirectories(directory);
      Files.writeString(directory.resolve(Report.MACHINE), machine());
      run(suite);
      System.out.println("\n" + Report.text(suite, directory));
    }
    List<String> names = suites.stream().map(Suite::name).toList();
    if (request.toRun().stream().map(Suite::name).allMatch(names::contains)) {
      String targets = Report.write(suites, directory);
      if (request.toRun().size() != 1) {
        System.out.println(targets);
      }
      System.out.println("The report is " + directory.resolve("report.html"));
    }
  }

  /** Goes on past a failure, and saves after each cell, so that no measurement is lost. */
  private void run(Suite suite) throws IOException {
    Path logFile = request.directory().resolve(suite.name() + ".log");
    ResultFile results =
        new ResultFile(suite.fileIn(request.directory()), request.selection().reuse());
    try (PrintStream log = new PrintStream(logFile.toFile(), StandardCharsets.UTF_8)) {
      for (Cell cell : request.selection().of(suite)) {
        String outcome;
        try {
          RunResult result = request.forks().measure(cell, unclosable(log));
          results.add(result);
          outcome = summary(result);
        } catch (RunnerException e) {
          e.printStackTrace(log);
          failed.add(cell);
          outcome = "FAILED; see " + logFile;
        }
        results.save();
        System.out.printf("%s %-48s %s%n", progress(), cell, outcome);
      }
    }
  }

  /** JMH closes its output after each run. */
  private PrintStream unclosable(PrintStream log) {
    return new PrintStream(request.verbose() ? System.out : log, true, StandardCharsets.UTF_8) {
      @Override
      public void close() {
        flush();
      }
    };
  }

  private String progress() {
    done++;
    long left = Duration.ofNanos(System.nanoTime() - start).toSeconds() * (total - done) / done;
    return "[%3d/%d, %d:%02d left]".formatted(done, total, left / 60, left % 60);
  }

  private static String summary(RunResult result) {
    if (result.getSecondaryResults().containsKey(Gauges.STOPPED)) {
      return Gauges.STOPPED;
    }
    Statistics rate =
        result
            .getSecondaryResults()
            .getOrDefault(Gauges.BY_THE_CLOCK, result.getPrimaryResult())
            .getStatistics();
    double percent = 100 * rate.getMeanErrorAt(0.95) / rate.getMean();
    StringBuilder line = new StringBuilder("%,15.2f/s".formatted(rate.getMean()));
    if (!Double.isNaN(percent)) {
      line.append(" +-%3.0f%%".formatted(percent));
    }
    for (String name : result.getSecondaryResults().keySet()) {
      Result<?> gauge = requireNonNull(result.getSecondaryResults().get(name));
      if (name.equals(Gauges.ALLOCATION)) {
        line.append("; bytes %.1f".formatted(gauge.getScore()));
      } else if (gauge.getScoreUnit().isEmpty() && !name.equals(Gauges.BY_THE_CLOCK)) {
        line.append("; %s %.2f".formatted(name, gauge.getScore()));
      }
    }
    return line.toString();
  }

  private static String machine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    String model = System.getProperty("os.arch");
    if (Files.isReadable(cpuInfo)) {
      model =
          Files.readAllLines(cpuInfo).stream()
              .filter(line -> line.startsWith("model name"))
              .map(line -> line.substring(line.indexOf(':') + 1).strip())
              .findFirst()
              .orElse(model);
    }
    return "%s, %d processors (%s).%n"
        .formatted(
            System.getProperty("os.name"), Runtime.getRuntime().availableProcessors(), model);
  }
}
