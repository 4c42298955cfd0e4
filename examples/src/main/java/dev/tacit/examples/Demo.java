package dev.tacit.examples;

import dev.tacit.examples.Shop.Line;
import dev.tacit.examples.Shop.OutOfStockException;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Several threads order from one {@link Shop} and audit it as they go. */
public final class Demo {
  private static final int THREADS = 4;
  private static final int ORDERS_EACH = 5_000;
  private static final int AUDIT_INTERVAL = 20;
  private static final List<String> ITEMS = List.of("bolts", "nuts", "washers");

  private final Shop shop = new Shop(Map.of("bolts", 25_000, "nuts", 30_000, "washers", 35_000));
  private final AtomicInteger accepted = new AtomicInteger();
  private final AtomicInteger refused = new AtomicInteger();
  private final AtomicInteger audits = new AtomicInteger();
  private final AtomicInteger failedAudits = new AtomicInteger();

  private Demo() {}

  /** Runs the demo, and exits with status 1 if the shop's books are ever wrong. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    Stm.requireAgent();
    Demo demo = new Demo();
    boolean undone = demo.showRollback();
    boolean held = demo.showThreads();
    System.out.println("\nTransactions: " + Stm.stats());
    if (!undone || !held) {
      System.exit(1);
    }
  }

  private boolean showRollback() {
    System.out.println("An order takes 10 bolts, then fails on its second line.");
    String before = shop.describeStock();
    System.out.println("  Stock before: " + before);
    try {
      shop.place(List.of(new Line("bolts", 10), new Line("nuts", 99_999)));
    } catch (OutOfStockException e) {
      System.out.println("  Refused:      " + e.getMessage());
    }
    String after = shop.describeStock();
    System.out.println("  Stock after:  " + after);
    return verdict("Rolled back", after.equals(before));
  }

  private boolean showThreads() throws InterruptedException, ExecutionException {
    System.out.println("\n" + THREADS + " threads place " + ORDERS_EACH + " orders each.");
    Workers.run(THREADS, this::placeOrders);
    System.out.println("  Orders:       " + accepted + " accepted, " + refused + " refused");
    System.out.println("  Stock left:   " + shop.describeStock());
    System.out.println("  Audits:       " + audits + " on the way, " + failedAudits + " failed");
    return verdict(
        "Invariant held (stock + sold = delivered, sold = ordered)",
        failedAudits.get() == 0
            && shop.isBalanced()
            && shop.matchesOrders()
            && shop.orderCount() == accepted.get());
  }

  private void placeOrders(int seed) {
    Random random = new Random(seed);
    for (int i = 0; i < ORDERS_EACH; i++) {
      try {
        shop.place(List.of(anyLine(random), anyLine(random)));
        accepted.incrementAndGet();
      } catch (OutOfStockException e) {
        refused.incrementAndGet();
      }
      if (i % AUDIT_INTERVAL == 0) {
        audits.incrementAndGet();
        failedAudits.addAndGet(shop.isBalanced() ? 0 : 1);
      }
    }
  }

  private static Line anyLine(Random random) {
    return new Line(ITEMS.get(random.nextInt(ITEMS.size())), 1 + random.nextInt(3));
  }

  private static boolean verdict(String claim, boolean holds) {
    System.out.println("  " + claim + ": " + (holds ? "yes" : "NO"));
    return holds;
  }
}
