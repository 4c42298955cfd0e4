package dev.tacit.bench.costs;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A program with one atomic method, which uses two maps and a stream. */
public final class SmallProgram {
  private final Map<String, Integer> stock = new HashMap<>();
  private final Map<String, Integer> orders = new TreeMap<>();

  private SmallProgram() {}

  /** Takes whether to require the agent and whether to make the call. Prints its nanoseconds. */
  public static void main(String[] arguments) {
    if (Boolean.parseBoolean(arguments[0])) {
      Stm.requireAgent();
    }
    SmallProgram shop = new SmallProgram();
    shop.stock.put("tea", 10);
    shop.stock.put("rice", 5);
    long start = System.nanoTime();
    if (Boolean.parseBoolean(arguments[1]) && shop.order("tea", 3) != 12) {
      throw new IllegalStateException("The stock is wrong");
    }
    System.out.println(System.nanoTime() - start);
  }

  @Atomic
  private int order(String item, int quantity) {
    stock.merge(item, -quantity, Integer::sum);
    orders.put(item, quantity);
    return stock.values().stream().filter(left -> left > 0).mapToInt(Integer::intValue).sum();
  }
}
