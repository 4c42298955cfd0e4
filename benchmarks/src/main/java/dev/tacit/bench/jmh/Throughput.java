package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.bench.catalog.Workloads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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

  private final List<Client> clients = new ArrayList<>();
  private Workload subject;

  /** One thread's state, which JMH pads against false sharing. */
  @State(Scope.Thread)
  public static class Client extends Tally {
    private long serial;

    @Setup
    public void join(Throughput shared) {
      synchronized (shared.clients) {
        serial = Dice.firstSerial(shared.clients.size());
        shared.clients.add(this);
      }
    }

    final boolean operateOn(Workload workload) {
      return workload.apply(Dice.roll(serial++), this);
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    Watchdog.start();
    Contender parsed = Contender.parse(contender);
    parsed.requireOwnJvm();
    subject = Workloads.create(workload, parsed.sync());
    List<Client> warmers = Stream.generate(Client::new).limit(params.getThreads()).toList();
    warmers.forEach(warmer -> warmer.join(this));
    Gauges.watch(parsed, WarmUp.repeat(() -> WarmUp.burst(subject, warmers)), subject::gauges);
  }

  @Benchmark
  public boolean operation(Client client) {
    return client.operateOn(subject);
  }

  @TearDown
  public void check() {
    Contender.parse(contender).settle();
    subject.check(clients.stream().mapToLong(Tally::sum).sum());
  }
}
