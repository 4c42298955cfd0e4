package dev.tacit.bench.plan;

import dev.tacit.bench.Contender;
import dev.tacit.bench.catalog.Application;
import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.catalog.Workloads;
import dev.tacit.bench.jmh.ColdRate;
import dev.tacit.bench.jmh.Direct;
import dev.tacit.bench.jmh.Gauges;
import dev.tacit.bench.jmh.JobRate;
import dev.tacit.bench.jmh.Throughput;
import dev.tacit.bench.jmh.WarmUp;
import dev.tacit.bench.jmh.Watchdog;
import dev.tacit.bench.report.Cell;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Has JMH measure cells. Each is a JMH run of its own, because its JVM flags depend on its
 * contender.
 */
record Forks(Effort effort, List<String> jvmFlags, List<String> profilers) {
  /**
   * A small young generation is reused at once, or a short run would charge page faults to whoever
   * allocates. A second C2 thread halves the warm-up on two cores.
   */
  private static final List<String> EVERY_FORK =
      List.of("-Xms256m", "-Xmx1g", "-Xmn64m", "-XX:CICompilerCount=3");

  /** Writes JMH's own output to the log. */
  RunResult measure(Cell cell, PrintStream log) throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .param("workload", cell.workload())
            .param("contender", cell.contender())
            .shouldFailOnError(true)
            .addProfiler(Gauges.class);
    if (Application.isColdName(cell.workload())) {
      planCold(cell, options);
    } else {
      planWarm(cell, options);
    }
    return new Runner(
            options.build(), OutputFormatFactory.createFormatInstance(log, VerboseMode.NORMAL))
        .runSingle();
  }

  /** Runs the cell in one JVM that prints to the terminal, and tells whether it succeeded. */
  boolean runDirectly(Cell cell, int seconds) throws IOException {
    List<String> flags = Application.isColdName(cell.workload()) ? jvmFlags : warmFlags(cell);
    Contender contender = Contender.parse(cell.contender());
    List<String> command =
        Direct.command(cell.workload(), contender, cell.threads(), flags, seconds);
    return new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue() == 0;
  }

  /** An iteration is shorter than any launch, and so holds just one. */
  private void planCold(Cell cell, ChainedOptionsBuilder options) {
    options
        .include(ColdRate.class.getName())
        .param("threads", String.valueOf(cell.threads()))
        .param("flags", String.join(ColdRate.SEPARATOR, jvmFlags))
        .param("limit", String.valueOf(effort.limitSeconds()))
        .forks(0)
        .warmupIterations(0)
        .measurementIterations(effort.launches())
        .measurementTime(TimeValue.milliseconds(1));
  }

  private void planWarm(Cell cell, ChainedOptionsBuilder options) {
    options
        .forks(effort.forks())
        .warmupIterations(effort.warmUps())
        .warmupTime(TimeValue.milliseconds(effort.millis()))
        .measurementTime(TimeValue.milliseconds(effort.millis()))
        .measurementIterations(effort.iterations());
    if (Jobs.ALL.names().contains(cell.workload())) {
      options.include(JobRate.class.getName()).param("threads", String.valueOf(cell.threads()));
    } else {
      options.include(Throughput.class.getName()).threads(cell.threads());
      if (cell.threads() == 1 && !profilers.contains("gc")) {
        options.addProfiler(GCProfiler.class);
      }
    }
    profilers.forEach(profiler -> addProfiler(options, profiler));
    List<String> flags = new ArrayList<>();
    flags.add("-Dbench.agent=" + Contender.agentJar());
    flags.add(
        "-D" + Watchdog.SECONDS + "=" + (effort.limitSeconds() + 5 * effort.perCell().toSeconds()));
    flags.add("-D" + WarmUp.LIMIT + "=" + effort.compileMillis());
    flags.addAll(Contender.parse(cell.contender()).jvmFlags());
    flags.addAll(warmFlags(cell));
    options.jvmArgs(flags.toArray(String[]::new));
  }

  private List<String> warmFlags(Cell cell) {
    return Stream.of(EVERY_FORK, Workloads.jvmFlags(cell.workload()), jvmFlags)
        .flatMap(List::stream)
        .toList();
  }

  private static void addProfiler(ChainedOptionsBuilder options, String nameAndOptions) {
    String[] parts = nameAndOptions.split(":", 2);
    options.addProfiler(parts[0], parts.length > 1 ? parts[1] : "");
  }
}
