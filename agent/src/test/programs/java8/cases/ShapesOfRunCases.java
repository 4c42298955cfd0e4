package cases;

import java.util.Arrays;

/**
 * Loops that store to one element after another, and so have their old values saved all at once.
 */
public class ShapesOfRunCases {
  private static final int N = 40;

  final boolean[] flags = new boolean[N];
  final byte[] bytes = new byte[N];
  final char[] chars = new char[N];
  final short[] shorts = new short[N];
  final int[] ints = new int[N];
  final long[] longs = new long[N];
  final float[] floats = new float[N];
  final double[] doubles = new double[N];
  final String[] names = new String[N];
  final int[] others = new int[N];
  final int[][] grid = {new int[N], new int[N], new int[N]};

  int limit = 30;
  int[] current = ints;

  public ShapesOfRunCases() {
    Arrays.fill(flags, true);
    for (int i = 0; i < N; i++) {
      bytes[i] = (byte) (i + 1);
      chars[i] = (char) ('0' + i);
      shorts[i] = (short) (i + 1);
      longs[i] = i + 1L << 32;
      floats[i] = i + 0.5f;
      doubles[i] = i + 0.25;
      names[i] = "n" + i;
      ints[i] = others[i] = grid[0][i] = grid[1][i] = grid[2][i] = i + 1;
    }
  }

  public Object narrowTypesUpwards() {
    for (int i = 3; i < 33; i++) {
      flags[i] = false;
      bytes[i] += 200;
      chars[i] += 0x8000;
      shorts[i] -= 0x7fff;
    }
    return bytes[3] + " " + (int) chars[3] + " " + shorts[3];
  }

  public Object wideTypesDownwards() {
    for (int i = 32; i > 2; i--) {
      longs[i] = -longs[i + 1] - i;
      floats[i] *= -1;
      doubles[i] = Math.sqrt(doubles[i]) - 100;
      names[i] = names[i + 1];
    }
    return names[3];
  }

  public Object moreRunsThanCanBeCut() {
    for (int i = 1; i < limit; i++) {
      bytes[i]--;
      chars[i]++;
      shorts[i]++;
      ints[i]++;
      longs[i]++;
      others[i]++;
    }
    return null;
  }

  public Object boundsThatAreIncluded() {
    for (int i = 2; i <= limit; i++) {
      ints[i] = -i;
    }
    for (int i = limit; i >= 2; i--) {
      others[i] = -i;
    }
    return null;
  }

  public Object downToZero() {
    for (int i = limit; i > 0; i--) {
      ints[i] = -i;
    }
    for (int i = limit; i >= 0; i--) {
      others[i] = -1;
    }
    return null;
  }

  public Object offsets() {
    int shift = 4;
    for (int i = 5; i < 25; i++) {
      ints[i + shift] = -i;
      others[i - shift] = -i;
      longs[shift * 2 + i] = -i;
      shorts[i + (limit >> 2)] = -1;
    }
    return null;
  }

  public Object indexesThatAreNoRun() {
    for (int i = 0; i < 15; i++) {
      ints[2 * i] = -1;
      others[limit - i] = -1;
      longs[i + i] = -1;
      shorts[ints.length - 1] = (short) ~i;
      bytes[i % 2 == 0 ? N - 1 : i] = -1;
    }
    return null;
  }

  public Object everyLengthAroundTheShortest() {
    int[][] rows = {ints, others, grid[0], grid[1], grid[2]};
    int[] lengths = {0, 1, 11, 12, 13};
    for (int row = 0; row < rows.length; row++) {
      int length = lengths[row];
      for (int i = 7; i < 7 + length; i++) {
        rows[row][i] = -1;
      }
    }
    for (int i = limit; i < 3; i++) {
      longs[i] = -1;
    }
    return null;
  }

  public Object countersAtTheEndsOfTheIntegers() {
    int top = Integer.MAX_VALUE - 20;
    for (int i = top; i < Integer.MAX_VALUE; i++) {
      ints[i - top] = i;
    }
    for (int i = Integer.MIN_VALUE + 20; i > Integer.MIN_VALUE; i--) {
      others[i + Integer.MIN_VALUE] = i;
    }
    for (int i = Integer.MAX_VALUE; i < Integer.MIN_VALUE; i++) {
      longs[i] = i;
    }
    return null;
  }

  public Object failsOnceTheCounterHasWrappedUpwards() {
    int top = Integer.MAX_VALUE - 20;
    for (int i = top; i <= Integer.MAX_VALUE; i++) {
      ints[i - top] = -1;
    }
    return null;
  }

  public Object failsOnceTheCounterHasWrappedDownwards() {
    for (int i = Integer.MIN_VALUE + 15; i >= Integer.MIN_VALUE; i--) {
      ints[i - (Integer.MIN_VALUE - 15)] = -1;
    }
    return null;
  }

  public Object runsThatOverlap() {
    int[] alias = ints;
    for (int i = 2; i < limit; i++) {
      ints[i] = -ints[i - 1] - 100;
      alias[i + 1] = 1000 + i;
      alias[i] -= 5000;
      ints[35] -= 1;
    }
    return null;
  }

  public Object aBoundThatChanges() {
    int end = 35;
    for (int i = 0; i < end; i++) {
      ints[i] = -1;
      end--;
    }
    for (int i = 0; i < limit; i++) {
      others[i] = -1;
      limit += i < 5 ? 1 : 0;
    }
    return end;
  }

  public Object aBoundInTheArrayItself() {
    for (int i = 0; i < ints[19]; i++) {
      ints[i] = i == 19 ? 33 : -1;
    }
    return null;
  }

  public Object anArrayThatChanges() {
    int[] local = grid[0];
    for (int i = 0; i < 20; i++) {
      current[i] = -1;
      current = i == 9 ? others : current;
      local[i] = -1;
      local = i == 14 ? grid[1] : local;
    }
    return null;
  }

  public Object aRowThatChanges() {
    int[][] rows = {ints};
    for (int i = 0; i < 20; i++) {
      rows[0][i] = -1;
      rows[0] = i == 9 ? others : rows[0];
    }
    return null;
  }

  public Object aCounterOrOffsetThatChanges() {
    for (int i = 0; i < 30; i++) {
      ints[i] = -1;
      i += i % 3;
    }
    int shift = 0;
    for (int i = 0; i < 15; i++) {
      others[i + shift] = -1;
      shift++;
    }
    return shift;
  }

  public Object aChoiceOfArray() {
    boolean first = limit > 0;
    for (int i = 0; i < 20; i++) {
      (first ? ints : others)[i] = -1;
    }
    for (int i = 0; i < 20; i++) {
      (i % 2 == 0 ? grid[0] : grid[1])[i] = -1;
    }
    return null;
  }

  public Object aChoiceOfValue() {
    for (int i = 0; i < 20; i++) {
      ints[i] = i % 2 == 0 ? -1 : -2;
      flags[i] = i > N;
    }
    return null;
  }

  public Object storesThatSomeTurnsSkip() {
    for (int i = 0; i < 30; i++) {
      longs[i] = -1;
      if (i % 3 == 0) {
        ints[i] = -1;
      } else {
        others[i] = -1;
      }
      if (i > 20) {
        continue;
      }
      shorts[i] = -1;
    }
    return null;
  }

  public Object loopsThatAreLeftEarly() {
    for (int i = 0; i < 30; i++) {
      ints[i] = -1;
      if (i == 17) {
        break;
      }
    }
    for (int i = 0; i < 30 && others[i] != 18; i++) {
      others[i] = -1;
    }
    rows:
    for (int[] row : grid) {
      for (int i = 0; i < 30; i++) {
        if (i == 15) {
          continue rows;
        }
        row[i] = -1;
      }
    }
    for (int i = 0; i < 30; i++) {
      longs[i] = -1;
      if (i == 13) {
        return i;
      }
    }
    return null;
  }

  public Object rowsOfAGrid() {
    for (int row = 0; row < grid.length; row++) {
      for (int i = row; i < grid[row].length - 5; i++) {
        grid[row][i] = -grid[(row + 1) % 3][i] * 100;
      }
    }
    return null;
  }

  public Object loopsThatShareTheirHead() {
    int i = 0;
    int end = 13;
    do {
      while (i < end) {
        ints[i] = -1;
        i++;
      }
      end += 13;
    } while (end < 30);
    return i;
  }

  public Object oneArrayAgainAndAgain() {
    for (int round = 0; round < 12; round++) {
      for (int i = round % 5; i < 20 + round; i++) {
        ints[i] += 100;
      }
      ints[round] += 100;
    }
    return null;
  }

  public Object failsInTheMiddleUpwards() {
    for (int i = 2; i < 35; i++) {
      ints[i] = -1;
      others[i] = -100 / (20 - i);
      longs[i + 1] = -1;
    }
    return null;
  }

  public Object failsInTheMiddleDownwards() {
    for (int i = 35; i >= 2; i--) {
      ints[i] = -1;
      others[i - 1] = Math.negateExact(Integer.MIN_VALUE + i - 20);
      ints[i - 2] = -2;
    }
    return null;
  }

  public Object failsInTheFirstTurn() {
    for (int i = 0; i < 30; i++) {
      ints[i] = -1 / i;
    }
    return null;
  }

  public Object failsPastTheEnd() {
    for (int i = 10; i <= N; i++) {
      others[i - 10] = -1;
      ints[i] = -1;
    }
    return null;
  }

  public Object failsBeforeTheStart() {
    for (int i = 20; i >= -1; i--) {
      others[i + 10] = -1;
      doubles[i] = -1;
    }
    return null;
  }

  public Object failsToReadPastTheEnd() {
    for (int i = 0; i < 30; i++) {
      ints[i] = -others[i + 20];
    }
    return null;
  }

  public Object failsToStoreAnotherType() {
    Object[] objects = names;
    Object[] values = new Object[N];
    Arrays.fill(values, "new");
    values[17] = 17;
    for (int i = 1; i < 30; i++) {
      ints[i] = -1;
      objects[i] = values[i];
    }
    return null;
  }

  public Object failsOnANullArray() {
    current = null;
    for (int i = 0; i < 30; i++) {
      ints[i] = -1;
      current[i] = -1;
    }
    return null;
  }

  public Object failsOnANullRow() {
    int[][] rows = {ints, null};
    for (int row = 0; row < 2; row++) {
      for (int i = 0; i < 30; i++) {
        rows[row][i] = -1;
      }
    }
    return null;
  }

  public Object failsOnAMissingRow() {
    for (int i = 0; i < 30; i++) {
      ints[i] = -1;
      grid[limit][i] = -1;
    }
    return null;
  }

  public Object failsOnANullInTheBound() {
    current = null;
    for (int i = 0; i < current.length; i++) {
      ints[i] = -1;
    }
    return null;
  }

  public Object failsOnANullInTheOffset() {
    ShapesOfRunCases nobody = limit > 0 ? null : this;
    for (int i = 0; i < 30; i++) {
      others[i] = -1;
      ints[i + nobody.limit] = -1;
    }
    return null;
  }

  public Object aNullThatNoTurnMeets() {
    int[][] rows = null;
    for (int i = limit; i < 30; i++) {
      rows[0][i] = -1;
    }
    return null;
  }

  public Object goesOnAfterAFailure() {
    for (int round = 0; round < 3; round++) {
      try {
        for (int i = 0; i < 35; i++) {
          ints[i] += 100 + 0 / (10 + 8 * round - i);
        }
      } catch (ArithmeticException expected) {
        others[round] = -1;
      }
    }
    return null;
  }

  public Object catchesInEachTurn() {
    for (int i = 0; i < 30; i++) {
      try {
        ints[i] = -10 / (i % 4);
      } catch (ArithmeticException expected) {
        others[i] = -1;
      }
    }
    return null;
  }

  public Object failsThroughAFinallyAndAMonitor() {
    try {
      synchronized (grid) {
        for (int i = 0; i < 30; i++) {
          ints[i] = -100 / (15 - i);
        }
      }
    } finally {
      for (int i = 5; i < 25; i++) {
        others[i] = -1;
      }
    }
    return null;
  }

  public synchronized Object inASynchronizedMethod() {
    for (int i = 0; i < limit; i++) {
      ints[i] = -1;
    }
    return null;
  }
}
