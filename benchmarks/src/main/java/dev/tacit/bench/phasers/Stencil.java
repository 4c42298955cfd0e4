package dev.tacit.bench.phasers;

/** A computation on a square grid, in sweeps within which the rows do not depend on each other. */
public interface Stencil {
  int SIDE = 128;

  /** Updates one row, which is neither the first nor the last. */
  void update(int sweep, int row);

  /** Returns all the rows of all its fields. */
  double[][] state();
}
