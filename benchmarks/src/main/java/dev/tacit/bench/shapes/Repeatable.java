package dev.tacit.bench.shapes;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;

/** A shape whose every run gives the same answer. The tally is the sum of the errors. */
abstract class Repeatable implements Workload {
  private final long answer;

  Repeatable(long answer) {
    this.answer = answer;
  }

  abstract long run();

  @Override
  public final boolean apply(long dice, Tally tally) {
    tally.add(Math.abs(run() - answer));
    return true;
  }

  @Override
  public void check(long tallied) {
    requireEqual(0, tallied, "the error of the answers");
  }
}
