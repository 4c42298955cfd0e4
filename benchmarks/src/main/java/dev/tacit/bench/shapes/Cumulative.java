package dev.tacit.bench.shapes;

import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;

/** A shape whose state shows how often it has run. The tally is the number of runs. */
abstract class Cumulative implements Workload {
  abstract void run();

  @Override
  public final boolean apply(long dice, Tally tally) {
    run();
    tally.add(1);
    return true;
  }
}
