package dev.tacit.bench.report;

import java.util.List;

/** A bound that a quantity should keep. */
public record Target(String measure, Quantity quantity, boolean isFloor, double bound) {
  static final List<String> HEADINGS = List.of("Measure", "Target", "Measured", "Verdict");

  public static Target atLeast(double bound, String measure, Quantity quantity) {
    return new Target(measure, quantity, true, bound);
  }

  public static Target atMost(double bound, String measure, Quantity quantity) {
    return new Target(measure, quantity, false, bound);
  }

  List<String> line(Results results) {
    Estimate value = quantity.in(results);
    String goal = (isFloor ? "at least " : "at most ") + Estimate.round(bound, 3);
    return List.of(measure, goal, value.toString(), verdict(value));
  }

  private String verdict(Estimate value) {
    if (value.isMissing()) {
      return "not measured";
    }
    double margin = isFloor ? value.mean() - bound : bound - value.mean();
    return (margin >= 0 ? "met" : "MISSED")
        + (Math.abs(margin) < value.error() ? ", within noise" : "");
  }
}
