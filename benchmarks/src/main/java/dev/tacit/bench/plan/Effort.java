package dev.tacit.bench.plan;

/** How long each cell runs: so many forks, each with so many iterations of one length. */
enum Effort {
  /** Shows only that a benchmark works. */
  SMOKE(1, 1, 2, 20),
  NORMAL(1, 6, 5, 200),
  LONG(3, 5, 5, 1000);

  final int forks;
  final int warmUps;
  final int iterations;
  final int millis;

  Effort(int forks, int warmUps, int iterations, int millis) {
    this.forks = forks;
    this.warmUps = warmUps;
    this.iterations = iterations;
    this.millis = millis;
  }
}
