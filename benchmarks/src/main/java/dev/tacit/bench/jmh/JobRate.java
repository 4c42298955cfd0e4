package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Crowd;
import dev.tacit.bench.Job;
import dev.tacit.bench.catalog.Jobs;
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

/** Measures how many times a second a {@link Job} can be done, and checks each result. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class JobRate {
  @Param("lee")
  public String workload;

  @Param("tacit")
  public String contender;

  /** The job's own threads. JMH has one, which waits for them. */
  @Param("1")
  public int threads;

  private Jobs.Order order;
  private Job job;

  @Setup
  public void setUp() {
    order = new Jobs.Order(Contender.parse(contender), threads, 100);
    order.contender().requireOwnJvm();
    Runnable once =
        () -> {
          prepare();
          job();
          check();
        };
    Gauges.watch(order.contender(), WarmUp.repeat(once), () -> job.gauges());
  }

  /** A job takes milliseconds, so timing each call alone costs no accuracy. */
  @Setup(Level.Invocation)
  public void prepare() {
    Watchdog.restart();
    job = Jobs.create(workload, order);
  }

  @Benchmark
  public void job() {
    Crowd.run(threads, job::work);
  }

  @TearDown(Level.Invocation)
  public void check() {
    order.contender().settle();
    job.check();
  }
}
