package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;

import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Multiplies two shared matrices. Each row of the product is one transaction. */
public final class MatrixProduct implements Job {
  private static final int SIDE = 500;

  private final double[][] left;
  private final double[][] right = new double[SIDE][SIDE];
  private final double[][] product;
  private final Mutex mutex;
  private final int threads;

  /** The elements are small whole numbers, so all sums are exact. */
  public MatrixProduct(Mutex mutex, int threads, int rows) {
    this.mutex = mutex;
    this.threads = threads;
    left = new double[rows][SIDE];
    product = new double[rows][SIDE];
    SplittableRandom random = new SplittableRandom(1);
    for (double[][] matrix : List.of(left, right)) {
      for (double[] row : matrix) {
        Arrays.setAll(row, j -> random.nextInt(1, 10));
      }
    }
  }

  @Override
  public void work(int thread) {
    for (int i = thread; i < product.length; i += threads) {
      int row = i;
      mutex.run(() -> multiplyRow(row));
    }
  }

  @Atomic
  private void multiplyRow(int i) {
    for (int j = 0; j < SIDE; j++) {
      double sum = 0;
      for (int k = 0; k < SIDE; k++) {
        sum += left[i][k] * right[k][j];
      }
      product[i][j] += sum;
    }
  }

  /** Freivalds' check: the product must do to a vector what its factors do in turn. */
  @Override
  public void check() {
    double[] probe = new SplittableRandom(2).ints(SIDE, 1, 1000).asDoubleStream().toArray();
    require(
        Arrays.equals(times(product, probe), times(left, times(right, probe))),
        "the product is right");
  }

  private static double[] times(double[][] matrix, double[] vector) {
    return Stream.of(matrix)
        .mapToDouble(row -> IntStream.range(0, SIDE).mapToDouble(j -> row[j] * vector[j]).sum())
        .toArray();
  }
}
