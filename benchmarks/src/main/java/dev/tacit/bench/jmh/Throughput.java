package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.bench.catalog.Workloads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
  private long operationsBefore;
  private long start;
  private double rateByTheClock;

  /** One thread's state, which JMH pads against false sharing. */
  @State(Scope.Thread)
  public static class Client extends Tally {
    private long firstSerial;
    private long serial;

    @Setup
    public void join(Throughput shared) {
      synchronized (shared.clients) {
        firstSerial = Dice.firstSerial(shared.clients.size());
        serial = firstSerial;
        shared.clients.add(this);
      }
    }

    final boolean operateOn(Workload workload) {
      return workload.apply(Dice.roll(serial++), this);
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) {
    Watchdog.restart();
    Contender parsed = Contender.parse(contender);
    parsed.requireOwnJvm();
    subject = Workloads.create(workload, parsed.sync());
    List<Client> warmers = Stream.generate(Client::new).limit(params.getThreads()).toList();
    warmers.forEach(warmer -> warmer.join(this));
    double warmUp = WarmUp.repeat(() -> WarmUp.burst(subject, warmers));
    Gauges.watch(parsed, warmUp, params.getThreads() == 1 ? subject::gauges : this::gauges);
  }

  @Setup(Level.Iteration)
  public void startClock() {
    operationsBefore = operations();
    start = System.nanoTime();
  }

  @TearDown(Level.Iteration)
  public void stopClock() {
    rateByTheClock = (operations() - operationsBefore) * 1e9 / (System.nanoTime() - start);
  }

  private long operations() {
    synchronized (clients) {
      return clients.stream().mapToLong(client -> client.serial - client.firstSerial).sum();
    }
  }

  private Map<String, Double> gauges() {
    Map<String, Double> all = new HashMap<>(subject.gauges());
    all.put(Gauges.BY_THE_CLOCK, rateByTheClock);
    return all;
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
