package released;

import dev.tacit.stm.*;
import dev.tacit.stm.explicit.*;
import dev.tacit.structures.*;
import java.time.Duration;
import java.util.*;

/** Uses each part of the API once. */
public final class Program {
  private final long[] balances = {100, 100, 100, 100};
  private final Map<String, Integer> stock = new TreeMap<>(Map.of("tea", 1));
  private int moves;
  private boolean open;

  public static void main(String[] args) throws Exception {
    Stm.requireAgent();
    Program program = new Program();
    program.contend();
    program.compose();
    explicit();
    structures();
    Stats stats = Stm.stats();
    boolean counted = stats.commits() > 2000 && stats.aborts(AbortCause.EXCEPTION) > 0;
    System.out.println("counted: " + (counted && Meter.TICKS.get() >= 2000));
    if (System.getProperty("striped.turns") != null) {
      System.out.println("the engine committed: " + StripedEngine.hasCommitted);
    }
  }

  @Atomic
  private void move(int from, int to) {
    if (!open) {
      Stm.retry();
    }
    balances[from]--;
    balances[to]++;
    moves++;
    Meter.tick();
  }

  private void contend() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (int t = 0; t < 4; t++) {
      int from = t;
      threads.add(new Thread(() -> {
        for (int i = 0; i < 500; i++) {
          move(from, i % 4);
        }
      }));
    }
    threads.forEach(Thread::start);
    Stm.atomic(() -> open = true);
    for (Thread thread : threads) {
      thread.join();
    }
    Stm.quiesce();
    System.out.println("total " + Arrays.stream(balances).sum() + ", moves " + moves);
  }

  private void compose() {
    List<String> hooks = new ArrayList<>();
    try {
      Stm.atomic(() -> {
        Stm.afterRollback(() -> hooks.add("rolled back"));
        Stm.irrevocable();
        stock.merge("tea", 5, Integer::sum);
        throw new IllegalStateException();
      });
    } catch (IllegalStateException expected) {
      System.out.println("undone: " + stock);
    }
    System.out.println("either: " + Stm.orElse(() -> {
      Stm.retry();
      return "left";
    }, () -> "right"));
    System.out.println("timed out: " + Stm.atomic(() -> {
      Stm.retryFor(Duration.ofMillis(open ? 1 : 2));
      Stm.afterCommit(() -> hooks.add("committed"));
      return Stm.inTransaction();
    }));
    System.out.println("hooks: " + hooks.stream().distinct().toList());
  }

  private static void explicit() {
    Ref<Integer> ref = new Ref<>(0);
    LongRef number = new LongRef(0);
    TxObject<List<Integer>> list = new TxObject<>(new ArrayList<>(), ArrayList::new);
    int[] array = {0};
    Transaction.run(tx -> {
      tx.write(ref, 7);
      number.set(8);
      tx.openWrite(list).add(9);
    });
    for (boolean done = false; !done; ) {
      try (Transaction tx = Transaction.start()) {
        tx.write(array, 0, tx.read(array, 0) + 10);
        done = tx.validate() && tx.commit();
      } catch (AbortedError conflict) {
        // Start again.
      }
    }
    List<Integer> version = Transaction.call(tx -> tx.openRead(list));
    System.out.println("explicit: " + ref.get() + " " + number.get() + " " + version + " " + array[0]);
  }

  private static void structures() throws InterruptedException {
    TxMap<String, Integer> map = new TxMap<>();
    TxSet<String> set = new TxSet<>();
    TxQueue<String> queue = new TxQueue<>(2);
    TxCounter counter = new TxCounter();
    TxPhaser phaser = new TxPhaser();
    Stm.atomic(() -> {
      map.put("a", 2);
      set.add("b");
      queue.put("c");
      counter.add(3);
    });
    phaser.founder().next();
    System.out.println(
        "structures: " + map + " " + set + " " + queue + " " + counter + " " + phaser.completedPhases());
  }
}
