package dev.tacit.bench.catalog;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Job;
import dev.tacit.bench.Sync;
import dev.tacit.bench.apps.Intruder;
import dev.tacit.bench.apps.KMeans;
import dev.tacit.bench.apps.LeeRouting;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.bench.apps.Vacation;
import dev.tacit.bench.costs.Launch;
import dev.tacit.bench.phasers.Barrier;
import dev.tacit.bench.phasers.Fdtd2d;
import dev.tacit.bench.phasers.JdkPhasers;
import dev.tacit.bench.phasers.Phasers;
import dev.tacit.bench.phasers.RedBlackSor;
import dev.tacit.bench.phasers.Stencil;
import dev.tacit.bench.phasers.Sweeps;
import dev.tacit.bench.phasers.TacitPhasers;
import dev.tacit.bench.phasers.ThreadRing;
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

    phased("barrier", (phasers, order) -> new Barrier(phasers, order.threads, order.scale(1000)));
    phased("ring", (phasers, order) -> new ThreadRing(phasers, order.threads, order.scale(2000)));
    phased("sor", sweeps(RedBlackSor::new));
    phased("fdtd", sweeps(Fdtd2d::new));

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

  private static void phased(String name, BiFunction<Phasers, Order, Job> job) {
    ALL.add(name, Sync.TACIT, order -> job.apply(new TacitPhasers(), order));
    ALL.add(name, Sync.JDK_PHASER, order -> job.apply(new JdkPhasers(), order));
  }

  private static BiFunction<Phasers, Order, Job> sweeps(Supplier<Stencil> stencil) {
    return (phasers, order) -> new Sweeps(stencil, phasers, order.threads, order.scale(400));
  }

  private static void synFlood(Sync sync, Supplier<SynTable> table) {
    ALL.add(
        "synflood", sync, order -> new SynFlood(table.get(), order.threads, order.scale(400_000)));
  }
}
