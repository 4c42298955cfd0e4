package dev.tacit.bench.jmh;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Sync;
import dev.tacit.stm.Stats;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Puts a workload's further measures, and Tacit's abort rate, among JMH's secondary results. */
public final class Gauges implements InternalProfiler {
  private static final String ABORTS = "aborts per commit";

  /** The name that JMH's own profiler gives to the bytes allocated by an operation. */
  public static final String ALLOCATION = "gc.alloc.rate.norm";

  /** The gauge of a cell that was stopped at its time limit, and whose rate means nothing. */
  public static final String STOPPED = "stopped at the time limit";

  /**
   * The rate of several threads together. JMH adds up each one's rate over its own stretch of time,
   * which overstates a lock many times when threads take long turns.
   */
  public static final String BY_THE_CLOCK = "operations a second by the clock";

  private static volatile Supplier<Map<String, Double>> source = Map::of;
  private static volatile boolean onTacit;

  private long commitsSeen;
  private long abortsSeen;

  static void watch(Contender contender, double warmUp, Supplier<Map<String, Double>> gauges) {
    onTacit = contender.sync() == Sync.TACIT;
    source =
        () -> {
          Map<String, Double> all = new TreeMap<>(gauges.get());
          all.put("warm-up seconds", warmUp);
          return all;
        };
  }

  /** For a workload that runs in another JVM. */
  static void watch(Supplier<Map<String, Double>> gauges) {
    source = gauges;
  }

  @Override
  public String getDescription() {
    return "The workload's own measures";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    Map<String, Double> gauges = new TreeMap<>(source.get());
    if (onTacit) {
      Stats now = Stm.stats();
      if (now.commits() > commitsSeen) {
        gauges.put(ABORTS, (double) (now.aborts() - abortsSeen) / (now.commits() - commitsSeen));
      }
      commitsSeen = now.commits();
      abortsSeen = now.aborts();
    }
    return gauges.entrySet().stream()
        .map(gauge -> new ScalarResult(gauge.getKey(), gauge.getValue(), "", AggregationPolicy.AVG))
        .toList();
  }
}
