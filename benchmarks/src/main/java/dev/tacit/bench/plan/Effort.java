package dev.tacit.bench.plan;

import java.time.Duration;

/** How long each cell runs: so many forks, each with so many iterations of one length. */
record Effort(int forks, int warmUps, int iterations, int millis) {
  /** Shows only that a benchmark works. */
  static final Effort SMOKE = new Effort(1, 1, 3, 20);

  static final Effort NORMAL = new Effort(1, 6, 5, 200);
  static final Effort LONG = new Effort(3, 6, 5, 1000);

  /** What it takes to start and stop a fork. */
  private static final int FORK_MILLIS = 700;

  Effort withForks(int count) {
    return new Effort(count, warmUps, iterations, millis);
  }

  Effort withMillis(int length) {
    return new Effort(forks, warmUps, iterations, length);
  }

  Duration perCell() {
    return Duration.ofMillis(forks * (FORK_MILLIS + (long) (warmUps + iterations) * millis));
  }
}
