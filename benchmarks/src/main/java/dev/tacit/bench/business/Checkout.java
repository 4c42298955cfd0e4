package dev.tacit.bench.business;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;
import static java.util.Objects.requireNonNull;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Sells four items to a customer: looks them up, totals them and leaves a receipt. */
public final class Checkout implements Workload {
  private static final int LINES = 4;
  private static final int CUSTOMERS = 4096;

  private record Line(Item item, int quantity) {
    BigDecimal amount() {
      return BigDecimal.valueOf(item.price, 2).multiply(BigDecimal.valueOf(quantity));
    }
  }

  private static final class Customer {
    BigDecimal spent = BigDecimal.ZERO;
    String receipt = "";
  }

  private final Map<Integer, Item> items = Item.fill(new TreeMap<>());
  private final List<Customer> customers = Stream.generate(Customer::new).limit(CUSTOMERS).toList();

  @Override
  public boolean apply(long dice, Tally tally) {
    tally.add(cents(sell(Dice.pick(dice, 2, CUSTOMERS), dice)));
    return true;
  }

  @Atomic
  private BigDecimal sell(int customerId, long dice) {
    List<Line> lines = new ArrayList<>();
    for (int line = 0; line < LINES; line++) {
      lines.add(new Line(requireNonNull(items.get(Item.onLine(line, dice))), line + 1));
    }
    BigDecimal total = lines.stream().map(Line::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    for (Line line : lines) {
      line.item.stock -= line.quantity;
      line.item.sold += line.quantity;
    }
    Customer customer = customers.get(customerId);
    customer.spent = customer.spent.add(total);
    customer.receipt = "Customer " + customerId + " paid " + total;
    return total;
  }

  private static long cents(BigDecimal amount) {
    return amount.movePointRight(2).longValue();
  }

  @Override
  public void check(long tallied) {
    long takings = 0;
    for (Item item : items.values()) {
      requireEqual(-item.sold, item.stock, "the change in an item's stock");
      takings += item.sold * item.price;
    }
    requireEqual(tallied, takings, "the value of what was sold");
    long spent = 0;
    for (Customer customer : customers) {
      require(customer.receipt.isEmpty() == (customer.spent.signum() == 0), "buyers have receipts");
      spent += cents(customer.spent);
    }
    requireEqual(tallied, spent, "what the customers spent");
  }
}
