package dev.tacit.bench.server;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Sums up the times of many requests. */
public final class Percentiles {
  /** The gauges, in microseconds, by the share of requests that were no slower. */
  public static final Map<String, Double> SHARES =
      Collections.unmodifiableMap(
          new TreeMap<>(Map.of("p50", 0.5, "p90", 0.9, "p99", 0.99, "p99.9", 0.999, "worst", 1.0)));

  private Percentiles() {}

  /** Returns none if there was no request. */
  static Map<String, Double> of(LongStream nanos) {
    long[] sorted = nanos.sorted().toArray();
    Map<String, Double> gauges = new HashMap<>();
    if (sorted.length > 0) {
      SHARES.forEach(
          (name, share) ->
              gauges.put(name, sorted[(int) Math.ceil(share * sorted.length) - 1] / 1e3));
    }
    return gauges;
  }
}
