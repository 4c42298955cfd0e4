package dev.tacit.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tacit.stm.Stm;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.platform.engine.TestExecutionResult.Status;

/** Runs combinations, each in a JVM of its own, as many at once as there are processors. */
final class Forks {
  /** What DiagnosticsTest must leave in the report, which is printed after the last test. */
  private static final Pattern EXIT_REPORT =
      Pattern.compile(
          "tacit: [\\d,]+ commits.*Shop\\.sell: .*conflicts? on \\S*Stock\\.count", Pattern.DOTALL);

  /** For a JVM too far gone for its own watchdog. */
  private static final long LIMIT_MINUTES = 5;

  private final Path agent = agentJar();
  private final String classPath;
  private final String only;

  /** Runs the one suite that {@code only} names, or all if it is empty, on this class path. */
  Forks(String classPath, String only) {
    this.classPath = classPath;
    this.only = only;
  }

  /** Returns the jar from which this JVM has Tacit's API. */
  static Path agentJar() {
    try {
      return Path.of(Stm.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("Cannot locate tacit-agent.jar", e);
    }
  }

  /** Starts the combinations in order, and returns their outcomes in that order. */
  List<CompletableFuture<Outcome>> start(List<Combination> plan) {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      return plan.stream().map(one -> CompletableFuture.supplyAsync(() -> run(one), pool)).toList();
    } finally {
      pool.shutdown();
    }
  }

  private Outcome run(Combination combination) {
    try {
      Path results = Files.createTempFile("tacit-conformance", ".txt");
      Path log = Files.createTempFile("tacit-conformance", ".log");
      try {
        return run(combination, results, log);
      } finally {
        Files.delete(results);
        Files.delete(log);
      }
    } catch (IOException | InterruptedException e) {
      throw new CompletionException("Cannot run " + combination, e);
    }
  }

  private Outcome run(Combination combination, Path results, Path log)
      throws IOException, InterruptedException {
    List<String> command = combination.command(agent, classPath, only);
    command.add(results.toString());
    long start = System.nanoTime();
    Process jvm =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      jvm.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES);
    } finally {
      jvm.destroyForcibly();
    }
    int status = jvm.waitFor();
    Duration time = Duration.ofNanos(System.nanoTime() - start);

    String output = new String(Files.readAllBytes(log), UTF_8);
    List<String> lines = Files.readAllLines(results);
    List<String> failures = new ArrayList<>(tests(lines, Status.FAILED));
    if (status != 0) {
      List<String> started = tests(lines, Runner.STARTED);
      String last = started.isEmpty() ? "start-up" : started.get(started.size() - 1);
      failures.add("the JVM exited with status " + status + " in " + last);
    } else if (tests(lines, Status.SUCCESSFUL).isEmpty() && failures.isEmpty() && only.isEmpty()) {
      failures.add("no test ran");
    } else if (combination.groups().contains(Group.DIAGNOSTICS)
        && !EXIT_REPORT.matcher(output).find()) {
      failures.add("the report at exit does not name Shop.sell and Stock.count");
    }
    List<String> passed = tests(lines, Status.SUCCESSFUL);
    return new Outcome(combination, passed, tests(lines, Status.ABORTED), failures, output, time);
  }

  private static List<String> tests(List<String> lines, Status status) {
    return tests(lines, status + " ");
  }

  private static List<String> tests(List<String> lines, String prefix) {
    return lines.stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }
}
