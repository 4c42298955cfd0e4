package cases;

import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The shapes that get fewer barriers: a choice between fields, and a method's own arrays. */
public class ShortcutCases {
  final Pair pair = new Pair();
  final int[] shared = {1, 2, 3};
  int[] kept = {};

  static class Pair {
    final String fixed = new String("fixed");
    String left = "left";
    volatile String right = "right";

    @Override
    public String toString() {
      return left + right;
    }
  }

  private static String choose(int which, Pair a, Pair b) {
    return which == 0 ? a.left : b.right;
  }

  private static String chooseOfThree(int which, Pair a) {
    return which == 0 ? a.left : which == 1 ? a.fixed : a.right;
  }

  private static String chooseFinal(boolean fixed, Pair a) {
    return fixed ? a.fixed : a.left;
  }

  public Object aChoiceSeesPendingWrites() {
    pair.left = "new left";
    pair.right = "new right";
    return Arrays.asList(
        choose(0, pair, null),
        choose(1, null, pair),
        chooseOfThree(0, pair),
        chooseOfThree(1, pair),
        chooseOfThree(2, pair),
        chooseFinal(true, pair),
        chooseFinal(false, pair));
  }

  public Object aChoiceNamesTheNullThatItMet() {
    List<String> messages = new ArrayList<>();
    for (int which = 0; which < 2; which++) {
      try {
        choose(which, null, null);
      } catch (NullPointerException e) {
        messages.add(e.getMessage());
      }
    }
    return messages;
  }

  public Object anArrayThatMayBeSharedKeepsItsBarriers() {
    int[] array = new int[3];
    for (int round = 0; round < 4; round++) {
      array[round % 3] += 10 + shared[0];
      array = round % 2 == 0 ? shared : new int[3];
    }
    return Arrays.toString(shared);
  }

  public Object theRowsOfALocalTableAreItsOwn() {
    long[][][] table = new long[3][2][shared.length];
    int[][] ragged = new int[2][];
    for (int i = 0; i < shared.length; i++) {
      table[i % 3][1][i] = table[0][1][0] + shared[i];
      kept = ragged[0];
    }
    return table;
  }

  public Object aRowThatIsReplacedIsShared() {
    int[][] direct = new int[2][1];
    int[][] passed = new int[2][1];
    int[][][] deep = new int[1][2][1];
    int[][] chosen = new int[2][1];
    int[][] other = new int[2][1];
    int[][] wrapped = new int[2][1];
    Object[] wrapper = {wrapped};
    int[] row = shared;
    direct[1] = row;
    Arrays.fill(passed, row);
    deep[0][1] = row;
    (row.length > 0 ? chosen : other)[1] = row;
    ((int[][]) wrapper[0])[1] = row;
    for (int i = 0; i < 2; i++) {
      direct[1][0]++;
      passed[1][0] += 10;
      deep[0][1][0] += 100;
      chosen[1][0] += 1000;
      wrapped[1][0] += 10_000;
    }
    return shared[0];
  }

  public Object aLocalArrayAgreesWithItsAliases() {
    int[] ints = new int[3];
    boolean[] flags = new boolean[3];
    double[] halves = new double[3];
    kept = ints;
    for (int i = 0; i < ints.length; i++) {
      ints[i] = shared[i];
      kept[i] *= 2;
      flags[i] = ints[i] > 2;
      halves[i] = ints[i] / 4.0;
    }
    try {
      ints[ints.length] = 0;
      return "no exception";
    } catch (ArrayIndexOutOfBoundsException e) {
      return e.getMessage() + Arrays.toString(flags) + Arrays.toString(halves);
    }
  }
}
