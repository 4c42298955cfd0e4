package dev.tacit.bench.phasers;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Successive over-relaxation, on the red and the black squares of a chessboard in turn. */
public final class RedBlackSor implements Stencil {
  private static final double OMEGA = 1.25;

  private final double[][] grid = new double[SIDE][SIDE];

  public RedBlackSor() {
    SplittableRandom random = new SplittableRandom(1);
    for (double[] row : grid) {
      Arrays.setAll(row, column -> random.nextDouble());
    }
  }

  @Override
  public void update(int sweep, int row) {
    double[] above = grid[row - 1];
    double[] here = grid[row];
    double[] below = grid[row + 1];
    for (int x = 1 + (row + sweep) % 2; x < SIDE - 1; x += 2) {
      double mean = (above[x] + below[x] + here[x - 1] + here[x + 1]) / 4;
      here[x] += OMEGA * (mean - here[x]);
    }
  }

  @Override
  public double[][] state() {
    return grid;
  }
}
