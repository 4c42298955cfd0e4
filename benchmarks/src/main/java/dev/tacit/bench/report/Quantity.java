package dev.tacit.bench.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Something to report, and the cells that must be measured for it. A suite runs exactly the cells
 * that its quantities name.
 */
public record Quantity(List<Cell> cells, Function<Results, Estimate> formula) {
  /** Operations, or whole jobs, a second. */
  public static Quantity rate(Cell cell) {
    return new Quantity(List.of(cell), results -> results.rate(cell));
  }

  public static Quantity rate(String workload, String contender, int threads) {
    return rate(new Cell(workload, contender, threads));
  }

  /** The rate in the cell's slowest JVM. A mean over all would hide one that collapsed. */
  public static Quantity slowestFork(Cell cell) {
    return new Quantity(List.of(cell), results -> results.slowestFork(cell));
  }

  public static Quantity millions(Cell cell) {
    return rate(cell).times(1e-6);
  }

  /** The time of one operation or job, in seconds. */
  public static Quantity time(Cell cell) {
    return new Quantity(List.of(cell), results -> new Estimate(1, 0).over(results.rate(cell)));
  }

  /** One of JMH's secondary results. */
  public static Quantity gauge(Cell cell, String name) {
    return new Quantity(List.of(cell), results -> results.gauge(cell, name));
  }

  public static Quantity greatest(List<Quantity> all) {
    return combine(all, list -> Collections.max(list, Comparator.comparing(Estimate::mean)));
  }

  public static Quantity least(List<Quantity> all) {
    return combine(all, list -> Collections.min(list, Comparator.comparing(Estimate::mean)));
  }

  public static Quantity geometricMean(List<Quantity> all) {
    return combine(all, Estimate::geometricMean);
  }

  public Quantity times(double factor) {
    return combine(List.of(this), list -> list.get(0).times(factor));
  }

  public Quantity over(Quantity divisor) {
    return combine(List.of(this, divisor), list -> list.get(0).over(list.get(1)));
  }

  public Quantity plus(double term) {
    return combine(List.of(this), list -> list.get(0).plus(term));
  }

  public Quantity minus(Quantity other) {
    return combine(List.of(this, other), list -> list.get(0).minus(list.get(1)));
  }

  Estimate in(Results results) {
    return formula.apply(results);
  }

  private static Quantity combine(List<Quantity> parts, Function<List<Estimate>, Estimate> how) {
    return new Quantity(
        parts.stream().flatMap(part -> part.cells.stream()).toList(),
        results -> {
          List<Estimate> values = parts.stream().map(part -> part.in(results)).toList();
          return values.stream().anyMatch(Estimate::isMissing)
              ? Estimate.MISSING
              : how.apply(values);
        });
  }
}
