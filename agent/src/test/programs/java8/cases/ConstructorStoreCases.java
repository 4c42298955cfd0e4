package cases;

import dev.tacit.stm.Stm;
import java.util.Arrays;

/** A constructor's stores to its own object need no undoing. Its other stores do. */
public class ConstructorStoreCases {
  final Node shared = new Node(1);
  Node kept;

  static class Counted {
    int count = 1;
  }

  static class Node extends Counted {
    boolean flag;
    byte tiny;
    char letter;
    short small;
    long wide;
    float single;
    double precise;
    String name;
    volatile long announced;
    int[] cells = new int[20];

    Node(int seed) {
      flag = seed % 2 == 1;
      tiny = (byte) -seed;
      letter = (char) ('a' + seed);
      small = (short) -seed;
      wide = (long) seed << 40;
      single = seed / 2f;
      precise = seed / 4.0;
      name = "node " + seed;
      announced = seed;
      count += seed;
      for (int i = 0; i < cells.length; i++) {
        cells[i] = seed + i;
      }
    }

    Node(Node other) {
      this(other.count++);
      other.flag = !other.flag;
      other.tiny++;
      other.letter++;
      other.small++;
      other.wide += wide++;
      other.single += 1;
      other.precise = precise = 0.125;
      other.name = name + " was here";
      other.announced++;
      cells = other.cells;
      for (int i = 0; i < cells.length; i++) {
        cells[i] = -i;
      }
    }

    Node(Node other, int turns) {
      Node target = this;
      for (int i = 0; i < turns; i++) {
        target.wide += 10;
        (i % 3 == 0 ? other : this).name = "turn " + i;
        target = target == this ? other : this;
      }
    }

    Node(ConstructorStoreCases owner, boolean fails) {
      count = 5;
      owner.kept = this;
      try {
        Stm.atomic(
            () -> {
              count = 6;
              throw new IllegalStateException("undo");
            });
      } catch (IllegalStateException expected) {
        wide = count;
      }
      count += 10;
      if (fails) {
        throw new IllegalArgumentException("count " + count);
      }
    }

    @Override
    public String toString() {
      return Arrays.asList(count, flag, tiny, letter, small, wide, single, precise, name, announced)
          + Arrays.toString(cells);
    }
  }

  public Object storesOfEveryTypeToItsOwnObject() {
    kept = new Node(3);
    return kept.announced;
  }

  public Object storesOfEveryTypeToAnotherObject() {
    return new Node(shared).toString();
  }

  public Object storesToEitherObject() {
    return new Node(shared, 7).toString();
  }

  public Object aNestedBlockRestoresTheUnfinishedObject() {
    return new Node(this, false).wide;
  }

  public Object aNestedBlockRestoresAnotherNewObject() {
    Node first = new Node(2);
    try {
      Stm.atomic(
          () -> {
            kept = new Node(first);
            throw new IllegalStateException("undo");
          });
    } catch (IllegalStateException expected) {
      return first.toString();
    }
    return null;
  }

  public Object failsAfterItHasLeaked() {
    return new Node(this, true);
  }

  public Object failsOnANullObject() {
    return new Node(null, 7);
  }
}
