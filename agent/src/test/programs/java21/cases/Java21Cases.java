package cases;

import java.util.*;

public class Java21Cases {
  final LinkedHashMap<String, Integer> map = new LinkedHashMap<>();
  final List<Object> list = new ArrayList<>(List.of(1, "two", 3.0));

  sealed interface Term permits Sum, Leaf, Unit {}

  record Sum(Term left, Term right) implements Term {}

  record Leaf(int value) implements Term {}

  enum Unit implements Term {
    ZERO,
    ONE
  }

  record Broken(int value) {
    public int value() {
      throw new IllegalStateException("accessor");
    }
  }

  private int evaluate(Term term) {
    list.add(term);
    return switch (term) {
      case Sum(Leaf(int a), Leaf(int b)) when a == b -> 2 * a;
      case Sum(Term left, Term right) -> evaluate(left) + evaluate(right);
      case Leaf leaf -> leaf.value();
      case Unit.ZERO -> 0;
      case Unit.ONE -> 1;
    };
  }

  public Object patternSwitchesWhenHot() {
    return evaluate(new Sum(new Sum(new Leaf(2), new Leaf(2)), new Sum(Unit.ONE, new Leaf(5))));
  }

  public Object enumAndNullSwitches() {
    Unit unit = list.isEmpty() ? null : Unit.ONE;
    return switch (unit) {
      case null -> "null";
      case ZERO -> "zero";
      case Unit other when list.add(other) -> "guarded";
      case Unit other -> "other";
    };
  }

  public Object sequencedCollections() {
    map.putFirst("a", 1);
    map.putFirst("b", 2);
    list.reversed().removeFirst();
    return map.reversed() + " " + list.getLast() + new StringBuilder().repeat("ab", 2) + Math.clamp(5, 1, 2);
  }

  public Object failsInAnAccessor() {
    Object broken = new Broken(1);
    return broken instanceof Broken(int value) ? value : 0;
  }

  final LinkedHashMap<Integer, Integer> recent =
      new LinkedHashMap<>(new TreeMap<>(Map.of(1, 2, 3, 4, 5, 6)));

  public Object theEndsOfASequencedMap() {
    return recent.pollFirstEntry() + " " + recent.lastEntry().hashCode() + " " + recent.reversed().pollFirstEntry();
  }
}
