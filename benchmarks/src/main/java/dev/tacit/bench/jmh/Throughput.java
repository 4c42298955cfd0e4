package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.bench.Workloads;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Measures a {@link Workload}, and checks it afterwards. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class Throughput {
  @Param("bank")
  public String workload;

  @Param("tacit")
  public String contender;

  private final Queue<Tally> tallies = new ConcurrentLinkedQueue<>();
  private Workload subject;

  /** One thread's state, which JMH pads against false sharing. */
  @State(Scope.Thread)
  public static class Client extends Tally {
    long serial;

    @Setup
    public void join(Throughput shared, ThreadParams thread) {
      serial = Dice.firstSerial(thread.getThreadIndex());
      shared.tallies.add(this);
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    Watchdog.start();
    Contender parsed = Contender.parse(contender);
    parsed.requireOwnJvm();
    subject = Workloads.create(workload, parsed.sync());
    Gauges.watch(parsed, subject::gauges);
    tallies.addAll(Bursts.warmUp(subject, params.getThreads()));
  }

  @Benchmark
  public boolean operation(Client client) {
    return subject.apply(Dice.roll(client.serial++), client);
  }

  @TearDown
  public void check() {
    Contender.parse(contender).settle();
    subject.check(tallies.stream().mapToLong(Tally::sum).sum());
  }
}
