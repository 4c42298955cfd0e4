package dev.tacit.bench.business;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;

/** Floods a window of a shared board, and loads one cell in each of its rows along a cheap way. */
public final class Route implements Workload {
  private static final int SIDE = 512;
  private static final int WINDOW = 48;

  private final int[][] load = new int[SIDE][SIDE];

  @Override
  public boolean apply(long dice, Tally tally) {
    tally.add(route(Dice.pick(dice, 0, SIDE - WINDOW), Dice.pick(dice, 1, SIDE - WINDOW)));
    return true;
  }

  /** Returns the checksum of the cells that it took. */
  @Atomic
  private long route(int top, int left) {
    int[][] cost = flood(top, left);
    long checksum = 0;
    int x = WINDOW / 2;
    for (int y = WINDOW - 1; y >= 0; y--) {
      x = cheapestNear(cost[y], x);
      load[top + y][left + x]++;
      checksum += weight(top + y, left + x);
    }
    return checksum;
  }

  /** Returns the least cost of reaching each cell from the window's top edge. */
  private int[][] flood(int top, int left) {
    int[][] cost = new int[WINDOW][WINDOW];
    for (int y = 0; y < WINDOW; y++) {
      for (int x = 0; x < WINDOW; x++) {
        int before = y == 0 ? 0 : cost[y - 1][cheapestNear(cost[y - 1], x)];
        cost[y][x] = before + 1 + load[top + y][left + x];
      }
    }
    return cost;
  }

  private static int cheapestNear(int[] row, int x) {
    int best = x > 0 && row[x - 1] < row[x] ? x - 1 : x;
    return x + 1 < row.length && row[x + 1] < row[best] ? x + 1 : best;
  }

  private static long weight(int y, int x) {
    return (long) y * SIDE + x + 1;
  }

  @Override
  public void check(long tallied) {
    long checksum = 0;
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        checksum += weight(y, x) * load[y][x];
      }
    }
    requireEqual(tallied, checksum, "the checksum of the board");
  }
}
