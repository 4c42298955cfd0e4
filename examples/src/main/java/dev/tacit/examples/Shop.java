package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Orders against stock, in the JDK's own collections and with no lock. */
final class Shop {
  record Line(String item, int quantity) {}

  static final class OutOfStockException extends Exception {
    private static final long serialVersionUID = 1L;

    OutOfStockException(Line line, int left) {
      super("wanted " + line.quantity() + " " + line.item() + ", have " + left);
    }
  }

  private final Map<String, Integer> delivered;
  private final Map<String, Integer> stock = new TreeMap<>();
  private final Map<String, Integer> sold = new HashMap<>();
  private final List<List<Line>> orders = new ArrayList<>();

  Shop(Map<String, Integer> delivered) {
    this.delivered = Map.copyOf(delivered);
    stock.putAll(delivered);
  }

  /** Takes the whole order or none of it: the exception undoes the lines before it. */
  @Atomic
  void place(List<Line> order) throws OutOfStockException {
    for (Line line : order) {
      int left = stock.getOrDefault(line.item(), 0);
      if (left < line.quantity()) {
        throw new OutOfStockException(line, left);
      }
      stock.put(line.item(), left - line.quantity());
      sold.merge(line.item(), line.quantity(), Integer::sum);
    }
    orders.add(order);
  }

  /** Tells whether every item that was delivered is either in stock or sold. */
  @Atomic
  boolean isBalanced() {
    return delivered.equals(sum(stock, sold));
  }

  /** Tells whether exactly the items of the accepted orders were sold. */
  @Atomic
  boolean matchesOrders() {
    Map<String, Integer> ordered = new HashMap<>();
    for (List<Line> order : orders) {
      order.forEach(line -> ordered.merge(line.item(), line.quantity(), Integer::sum));
    }
    return ordered.equals(sold);
  }

  @Atomic
  int orderCount() {
    return orders.size();
  }

  @Atomic
  String describeStock() {
    return stock.toString();
  }

  private static Map<String, Integer> sum(Map<String, Integer> a, Map<String, Integer> b) {
    Map<String, Integer> total = new HashMap<>(a);
    b.forEach((item, quantity) -> total.merge(item, quantity, Integer::sum));
    return total;
  }
}
