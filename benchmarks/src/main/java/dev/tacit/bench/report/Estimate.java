package dev.tacit.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.openjdk.jmh.util.ListStatistics;

/** A mean, and half the width of its 95% confidence interval. Errors combine as if independent. */
public record Estimate(double mean, double error) {
  /** Whatever is computed from a missing estimate is missing too. */
  static final Estimate MISSING = new Estimate(Double.NaN, Double.NaN);

  /** The rate of what did not finish. Its time is infinite, and misses any target. */
  static final Estimate STOPPED = new Estimate(0, Double.NaN);

  /** The error is unknown with fewer than three samples. */
  public static Estimate of(double... samples) {
    ListStatistics statistics = new ListStatistics(samples);
    return new Estimate(statistics.getMean(), statistics.getMeanErrorAt(0.95));
  }

  boolean isMissing() {
    return Double.isNaN(mean);
  }

  Estimate times(double factor) {
    return new Estimate(mean * factor, error * factor);
  }

  Estimate over(Estimate divisor) {
    if (Double.isInfinite(divisor.mean)) {
      return MISSING;
    }
    double ratio = mean / divisor.mean;
    return new Estimate(ratio, Math.hypot(error, ratio * divisor.error) / divisor.mean);
  }

  Estimate plus(double term) {
    return new Estimate(mean + term, error);
  }

  Estimate minus(Estimate other) {
    return new Estimate(mean - other.mean, Math.hypot(error, other.error));
  }

  static Estimate geometricMean(List<Estimate> all) {
    double mean = Math.exp(all.stream().mapToDouble(e -> Math.log(e.mean)).sum() / all.size());
    double variance = all.stream().mapToDouble(e -> Math.pow(e.error / e.mean, 2)).sum();
    return new Estimate(mean, mean * Math.sqrt(variance) / all.size());
  }

  @Override
  public String toString() {
    if (isMissing()) {
      return "no result";
    }
    if (Double.isInfinite(mean)) {
      return "over the time limit";
    }
    return round(mean, 3) + (Double.isNaN(error) ? "" : " ± " + round(error, 2));
  }

  static String round(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
