package dev.tacit.deployments.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tacit.stm.Stm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Has both of Jackson's versions read and update objects that a transaction has changed. */
public final class Json {
  private static final String CHANGE =
      """
      {"owner": "Ada", "total": 2.5, "placed": 7, "lines": [{"item": "tea", "price": 1.25}],
       "notes": {"b": 2}, "state": "PAID"}
      """;

  private Json() {}

  /** Is written and read by name. */
  public enum State {
    OPEN,
    PAID
  }

  /** Is made by its constructor. */
  public record Line(String item, BigDecimal price) {}

  /** Has properties that are fields, and one that is a pair of methods. */
  @SuppressWarnings("JavaUtilDate") // Jackson's own type for a time
  public static final class Order {
    public double total;
    public State state = State.OPEN;
    public Date placed = new Date(0);
    public List<Line> lines = new ArrayList<>();
    public Map<String, Integer> notes = new TreeMap<>();
    private String owner = "nobody";

    public String getOwner() {
      return owner;
    }

    public void setOwner(String name) {
      owner = name;
    }

    @Override
    public String toString() {
      return List.of(owner, total, state, placed.getTime(), lines, notes).toString();
    }
  }

  private interface Work {
    Object on(Order order) throws IOException;
  }

  public static void main(String[] arguments) {
    var two = new com.fasterxml.jackson.databind.ObjectMapper();
    check("2 writes", order -> two.writeValueAsString(changed(order)));
    check("2 writes bytes", order -> new String(two.writeValueAsBytes(changed(order)), UTF_8));
    check("2 reads", order -> two.readValue(CHANGE.getBytes(UTF_8), Order.class));
    check("2 updates", order -> two.readerForUpdating(order).readValue(CHANGE));
    check(
        "2 converts",
        order -> two.valueToTree(changed(order)) + " " + two.convertValue(order, Map.class));
    var three = new tools.jackson.databind.ObjectMapper();
    check("3 writes", order -> three.writeValueAsString(changed(order)));
    check("3 writes bytes", order -> new String(three.writeValueAsBytes(changed(order)), UTF_8));
    check("3 reads", order -> three.readValue(CHANGE.getBytes(UTF_8), Order.class));
    check("3 updates", order -> three.readerForUpdating(order).readValue(CHANGE));
    check(
        "3 converts",
        order -> three.valueToTree(changed(order)) + " " + three.convertValue(order, Map.class));
    checkColdMappers();
  }

  /** A first use fills concurrent caches. Undoing it must undo the update, and spare the mapper. */
  private static void checkColdMappers() {
    var two = new com.fasterxml.jackson.databind.ObjectMapper();
    checkCold(
        "2 starts cold",
        order -> two.writeValueAsString(two.readerForUpdating(order).readValue(CHANGE)));
    var three = new tools.jackson.databind.ObjectMapper();
    checkCold(
        "3 starts cold",
        order -> three.writeValueAsString(three.readerForUpdating(order).readValue(CHANGE)));
  }

  private static void checkCold(String name, Work work) {
    Order order = new Order();
    try {
      Stm.atomic(
          () -> {
            Stm.irrevocable();
            work.on(order);
            throw new IOException("undo");
          });
    } catch (IOException undone) {
      Trials.require(name, new Order().toString(), order.toString());
    }
    check(name, work);
  }

  private static Order changed(Order order) {
    order.setOwner("Grace");
    order.total += 0.1;
    order.lines.add(new Line("jam", BigDecimal.TEN));
    order.notes.put("a", 1);
    return order;
  }

  private static void check(String name, Work work) {
    Function<Order, Object> unchecked =
        order -> {
          try {
            return work.on(order);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Object unused = unchecked.apply(new Order()); // Jackson fills its caches in two uses.
    Trials.compare(name, Order::new, unchecked);
  }
}
