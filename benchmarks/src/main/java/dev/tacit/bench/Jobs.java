package dev.tacit.bench;

import dev.tacit.bench.apps.Intruder;
import dev.tacit.bench.apps.KMeans;
import dev.tacit.bench.apps.LeeRouting;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.bench.apps.Vacation;
import dev.tacit.bench.costs.Launch;
import dev.tacit.bench.synflood.AnchorSynTable;
import dev.tacit.bench.synflood.PlainSynTable;
import dev.tacit.bench.synflood.SynFlood;
import dev.tacit.bench.synflood.SynTable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** The jobs by name, each in the versions that it has. */
public final class Jobs {
  /**
   * How to run a job.
   *
   * @param percent of the full input; tests use less
   */
  public record Order(Contender contender, int threads, int percent) {
    int scale(int fullSize) {
      return fullSize / 100 * percent;
    }
  }

  public static final Catalog<Function<Order, Job>> ALL = new Catalog<>();

  static {
    app("lee", (mutex, order) -> new LeeRouting(mutex, order.scale(1_500)));
    app("vacation", (mutex, order) -> new Vacation(mutex, order.threads, order.scale(20_000)));
    app("kmeans", (mutex, order) -> new KMeans(mutex, order.threads, order.scale(16_000)));
    app("intruder", (mutex, order) -> new Intruder(mutex, order.scale(16_000)));

    synFlood(Sync.NONE, PlainSynTable::new);
    synFlood(Sync.TACIT, PlainSynTable::new);
    synFlood(Sync.BUCKET_LOCKS, PlainSynTable::withBucketLocks);
    synFlood(Sync.CAS_ANCHOR, AnchorSynTable::new);

    for (Sync sync : List.of(Sync.NONE, Sync.TACIT)) {
      ALL.add("start-up", sync, order -> new Launch(order.contender, false));
      ALL.add("first-call", sync, order -> new Launch(order.contender, true));
    }
  }

  private Jobs() {}

  public static Job create(String name, Order order) {
    return ALL.get(name, order.contender.sync()).apply(order);
  }

  private static void app(String name, BiFunction<Mutex, Order, Job> app) {
    ALL.add(name, Sync.NONE, order -> app.apply(Mutex.NONE, order));
    ALL.add(name, Sync.TACIT, order -> app.apply(Mutex.NONE, order));
    ALL.add(name, Sync.SYNCHRONIZED, order -> app.apply(Mutex.monitor(), order));
  }

  private static void synFlood(Sync sync, Supplier<SynTable> table) {
    ALL.add(
        "synflood", sync, order -> new SynFlood(table.get(), order.threads, order.scale(400_000)));
  }
}
