package cases;

import java.util.*;

public class Java17Cases {
  final List<String> items = new ArrayList<>();
  final Map<Point, String> names = new HashMap<>(Map.of(new Point(1, 2), "old"));
  final Order order = new Order("o", items, 1.5, 'c', true, 2L, Float.NaN, (byte) 1);

  sealed interface Figure permits Point, Blank {}

  record Point(int x, int y) implements Figure {
    Point {
      if (x < 0) {
        throw new IllegalArgumentException("x is " + x);
      }
    }
  }

  record Blank() implements Figure {}

  record Order(String id, List<String> items, double d, char c, boolean z, long j, float f, byte b) {}

  public Object recordsSeePendingWrites() {
    Order same = new Order("o", List.of("new"), 1.5, 'c', true, 2L, Float.NaN, (byte) 1);
    boolean before = order.equals(same);
    items.add("new");
    return before + " " + order.equals(same) + order.equals(null) + order.hashCode() + order + new Blank();
  }

  public Object recordsAsKeysWhenHot() {
    names.put(new Point(1, 2), "new");
    return names.get(new Point(1, 2)) + names.containsKey(new Point(2, 1));
  }

  public Object patternsAndSwitchExpressions() {
    Figure figure = new Point(3, 4);
    int size = figure instanceof Point point && point.x() > 1 ? point.y() : 0;
    return 1 + switch (size) {
      case 4 -> {
        try {
          yield new Point(-1, 0).x();
        } catch (IllegalArgumentException e) {
          items.add(e.getMessage());
          yield 9;
        }
      }
      default -> 0;
    };
  }

  public Object newerLibrary() {
    items.add("a");
    java.lang.ref.Reference.reachabilityFence(items);
    return items.stream().mapMulti((item, sink) -> sink.accept(item + item)).toList()
        + "%s!".formatted(items) + HexFormat.of().formatHex(new byte[] {1, -1});
  }

  public Object failsInACompactConstructor() {
    return new Point(-2, 0);
  }
}
