package cases;

import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Loops that are long, that lie in nested blocks, or whose loads are taken out of them. */
public class LoopCases {
  /** Past this many turns a counted loop polls. */
  private static final int LONG = (1 << 16) + 500;

  private static final int[] TABLE = {3, 1, 4, 1, 5};
  private static int[] unset;

  final int[] ints = new int[40];
  final Big big = new Big();
  private final int[] missing = null;
  private int[] row = {1, 2, 3};
  private volatile int[] announced = {1, 2, 3};
  private Link chain = new Link(new Link(new Link(null)));

  static class Big {
    final byte[] bytes = new byte[LONG + 10];

    @Override
    public String toString() {
      return "hash " + Arrays.hashCode(bytes);
    }
  }

  static class Link {
    final Link next;
    int visits;

    Link(Link next) {
      this.next = next;
    }

    int length() {
      int length = 0;
      for (Link link = this; link != null; link = link.next) {
        length += next == null ? 100 : ++link.visits;
      }
      return length;
    }

    @Override
    public String toString() {
      return visits + " " + next;
    }
  }

  private static void add(int[] array, int from, int to, int amount) {
    for (int i = from; i < to; i++) {
      array[i] += amount;
    }
  }

  private static void undone(Runnable block) {
    try {
      Stm.atomic(
          () -> {
            block.run();
            throw new IllegalStateException("undo");
          });
    } catch (IllegalStateException | ArithmeticException expected) {
      // The block has been rolled back.
    }
  }

  public Object aRunThatPolls() {
    byte[] bytes = big.bytes;
    for (int i = 1; i < LONG; i++) {
      bytes[i] = (byte) (bytes[i - 1] + i);
    }
    return bytes[LONG - 1];
  }

  public Object failsAfterItHasPolled() {
    for (int i = LONG; i >= 0; i--) {
      big.bytes[i] = (byte) (LONG / (i - 9));
    }
    return null;
  }

  public Object aRunAcrossBlocksThatAreUndone() {
    List<String> seen = new ArrayList<>();
    add(ints, 0, 30, 1);
    undone(() -> add(ints, 5, 25, 10));
    seen.add(Arrays.toString(ints));
    Stm.atomic(
        () -> {
          add(ints, 10, 40, 100);
          undone(() -> add(ints, 10, 40, 1000));
          add(ints, 0, 20, 10000);
        });
    seen.add(Arrays.toString(ints));
    add(ints, 0, 40, 2);
    return seen;
  }

  public Object aRunAfterTheSameRunWasUndone() {
    undone(() -> add(ints, 0, 30, 1));
    add(ints, 0, 30, 10);
    return null;
  }

  public Object aBlockThatKeepsARunAndIsThenUndone() {
    undone(
        () -> {
          Stm.atomic(() -> add(ints, 0, 30, 1));
          add(ints, 0, 35, 10);
        });
    return null;
  }

  public Object aBlockThatFailsInItsRun() {
    add(ints, 0, 40, 1);
    undone(
        () -> {
          for (int i = 0; i < 40; i++) {
            ints[i] = 100 / (20 - i);
          }
        });
    return null;
  }

  public Object anOuterBlocksArrayIsRestored() {
    int[] own = new int[30];
    for (int i = 0; i < own.length; i++) {
      own[i] = i;
    }
    undone(() -> add(own, 0, 30, 100));
    Stm.atomic(() -> add(own, 10, 30, 1000));
    for (int i = 0; i < own.length; i++) {
      ints[i] = own[i];
    }
    return null;
  }

  public Object ownArraysOfEveryShape() {
    long[][] table = new long[3][20];
    String[] words = new String[20];
    char[] letters = new char[20];
    int[][] rows = {new int[40], ints};
    for (int i = 0; i < 20; i++) {
      table[i % 3][i] = i;
      letters[i] = (char) ('a' + i);
      words[i] = i == 0 ? "first" : words[i - 1];
      rows[i % 2][i] = i;
    }
    return Arrays.asList(Arrays.deepToString(table), words[19], new String(letters));
  }

  public Object anOwnArrayThatAHandlerReplaces() {
    int[] target = new int[40];
    for (int i = 0; i < 20; i++) {
      try {
        target[i] = 100 / (i - 5);
      } catch (ArithmeticException expected) {
        target = ints;
      }
    }
    return null;
  }

  public Object failsToStoreAnotherTypeInAnOwnArray() {
    Object[] words = new String[20];
    for (int i = 0; i < 20; i++) {
      ints[i] = i;
      words[i] = i < 15 ? "word" : ints;
    }
    return null;
  }

  public Object aFieldWrittenBeforeTheLoop() {
    row = new int[] {7, 8, 9};
    announced = row;
    int sum = 0;
    for (int i = 0; i < 30; i++) {
      sum += row[i % 3] * announced[i % 3] * TABLE[i % 5];
    }
    return sum;
  }

  public Object aFieldWrittenThroughAnAlias() {
    LoopCases alias = this;
    int sum = 0;
    for (int i = 0; i < 20; i++) {
      sum += row[i % 3];
      alias.row = i == 10 ? TABLE : alias.row;
    }
    return sum;
  }

  public Object aFieldWrittenByACallOrAnOuterLoop() {
    int sum = 0;
    for (int round = 0; round < 3; round++) {
      for (int i = 0; i < 3; i++) {
        sum += row[i];
      }
      row = new int[] {sum, sum, sum};
    }
    for (int i = 0; i < 3; i++) {
      sum += row[i];
      forgetRow();
    }
    return sum;
  }

  private void forgetRow() {
    row = TABLE;
  }

  public Object aFinalFieldOfThisAndOfOthers() {
    return chain.length() + chain.next.next.length();
  }

  public Object aNullFieldThatNoTurnUses() {
    int sum = 0;
    for (int i = 0; i < 20; i++) {
      sum += i > 20 ? missing[i] + unset[i] : i;
    }
    return sum;
  }

  public Object failsOnANullFinalField() {
    for (int i = 0; i < 20; i++) {
      ints[i] = i < 15 ? i : missing[i];
    }
    return null;
  }

  public Object failsOnANullStaticField() {
    for (int i = 0; i < 20; i++) {
      ints[i] = 1;
      unset[i] = 1;
    }
    return null;
  }

  public Object failsOnANullLink() {
    chain = null;
    for (int i = 0; i < 20; i++) {
      ints[i] = chain.next.visits;
    }
    return null;
  }
}
