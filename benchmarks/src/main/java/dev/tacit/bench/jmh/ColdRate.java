package dev.tacit.bench.jmh;

import static dev.tacit.bench.Invariants.require;

import dev.tacit.bench.Contender;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Times an application from the launch of a new JVM to the end of its work. That takes in the
 * agent's start and the making of the input, but not the check. JMH needs no fork for this.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class ColdRate {
  /** What parts the {@link #flags}, which may have spaces in them. */
  public static final String SEPARATOR = " ;; ";

  private static final int CHECK_SECONDS = 60;

  @Param("cold-lee")
  public String workload;

  @Param("tacit")
  public String contender;

  @Param("1")
  public int threads;

  @Param("")
  public String flags;

  /** The seconds after which a JVM that is still working is stopped. */
  @Param("60")
  public int limit;

  private List<String> command;
  private Process process;
  private CompletableFuture<String> output;
  private boolean stopped;

  @Setup
  public void setUp() {
    List<String> jvmFlags = flags.isEmpty() ? List.of() : List.of(flags.split(SEPARATOR, -1));
    command = Direct.command(workload, Contender.parse(contender), threads, jvmFlags, 0);
    Gauges.watch(() -> stopped ? Map.of(Gauges.STOPPED, 1.0) : Map.of());
  }

  @Benchmark
  public void launch() throws IOException, InterruptedException {
    if (stopped) {
      return;
    }
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    CountDownLatch done = new CountDownLatch(1);
    output = CompletableFuture.supplyAsync(() -> read(done));
    stopped = !done.await(limit, TimeUnit.SECONDS);
  }

  private String read(CountDownLatch done) {
    StringBuilder text = new StringBuilder();
    process
        .inputReader(StandardCharsets.UTF_8)
        .lines()
        .forEach(
            line -> {
              if (line.endsWith(Direct.DONE)) {
                done.countDown();
              }
              text.append('\n').append(line);
            });
    done.countDown();
    return text.toString();
  }

  @TearDown(Level.Invocation)
  public void check() throws InterruptedException {
    if (stopped || !process.waitFor(CHECK_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
      require(stopped, "the check ends");
    } else {
      require(
          process.exitValue() == 0 && output.join().contains(Direct.DONE),
          "the application succeeds:" + output.join());
    }
  }
}
