package dev.tacit.bench.phasers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Electromagnetic waves in a box, by finite differences: the magnetic field, then the electric. */
public final class Fdtd2d implements Stencil {
  private static final double COURANT = 0.5;

  private final double[][] ez = new double[SIDE][SIDE];
  private final double[][] hx = new double[SIDE][SIDE];
  private final double[][] hy = new double[SIDE][SIDE];

  public Fdtd2d() {
    SplittableRandom random = new SplittableRandom(1);
    for (double[] row : ez) {
      Arrays.setAll(row, column -> random.nextDouble(-1, 1));
    }
  }

  @Override
  public void update(int sweep, int row) {
    if (sweep % 2 == 0) {
      for (int x = 1; x < SIDE - 1; x++) {
        hx[row][x] -= COURANT * (ez[row + 1][x] - ez[row][x]);
        hy[row][x] += COURANT * (ez[row][x + 1] - ez[row][x]);
      }
    } else {
      for (int x = 1; x < SIDE - 1; x++) {
        ez[row][x] += COURANT * (hy[row][x] - hy[row][x - 1] - hx[row][x] + hx[row - 1][x]);
      }
    }
  }

  @Override
  public double[][] state() {
    return Stream.of(ez, hx, hy).flatMap(Stream::of).toArray(double[][]::new);
  }
}
