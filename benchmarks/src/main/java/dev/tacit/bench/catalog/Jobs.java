package dev.tacit.bench.catalog;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Job;
import dev.tacit.bench.Sync;
import dev.tacit.bench.apps.Mutex;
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
import dev.tacit.bench.server.Audits;
import dev.tacit.bench.server.Pool;
import dev.tacit.bench.server.Sessions;
import dev.tacit.bench.synflood.AnchorSynTable;
import dev.tacit.bench.synflood.PlainSynTable;
import dev.tacit.bench.synflood.SynFlood;
import dev.tacit.bench.synflood.SynTable;
import dev.tacit.structures.TxQueue;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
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
      return fullSize * percent / 100;
    }
  }

  public static final Catalog<Function<Order, Job>> ALL = new Catalog<>();

  /** The jobs that are timed in a new JVM each. */
  public static final Catalog<Application> COLD = new Catalog<>();

  public static final List<Integer> WORKER_COUNTS = List.of(2, 16, 100);

  public static final int AUDITS = 50;

  private static final List<Sync> ONE_LOCK_OR_NONE =
      List.of(Sync.NONE, Sync.TACIT, Sync.SYNCHRONIZED);
  private static final int REQUESTS = 400;
  private static final int TASKS = 20_000;

  static {
    for (Application application : Application.values()) {
      for (Sync sync : ONE_LOCK_OR_NONE) {
        ALL.add(
            application.warmName(),
            sync,
            order -> application.create(sync, order.threads, order.scale(application.warmSize)));
        COLD.add(application.coldName(), sync, application);
      }
    }
    synFlood(Sync.BUCKET_LOCKS, PlainSynTable::withBucketLocks);
    synFlood(Sync.CAS_ANCHOR, AnchorSynTable::new);

    phased("barrier", (phasers, order) -> new Barrier(phasers, order.threads, order.scale(1000)));
    phased("ring", (phasers, order) -> new ThreadRing(phasers, order.threads, order.scale(2000)));
    phased("sor", sweeps(RedBlackSor::new));
    phased("fdtd", sweeps(Fdtd2d::new));

    sessions(
        "server",
        (mutexes, order) ->
            Sessions.mostlyIdle(mutexes, order.threads, order.scale(REQUESTS), false));
    sessions(
        "server-calls",
        (mutexes, order) ->
            Sessions.mostlyIdle(mutexes, order.threads, order.scale(REQUESTS), true));
    sessions(
        "light",
        (mutexes, order) ->
            Sessions.lightBesideBusy(mutexes, order.threads, order.scale(REQUESTS)));
    ALL.add("audit", Sync.TACIT, order -> Audits.inSnapshots(order.threads, order.scale(AUDITS)));
    ALL.add(
        "audit",
        Sync.SYNCHRONIZED,
        order -> Audits.underOneLock(order.threads, order.scale(AUDITS)));
    for (int workers : WORKER_COUNTS) {
      pool(workers, Sync.TACIT, () -> new TxQueue<>(TASKS));
      pool(workers, Sync.ARRAY_QUEUE, () -> new ArrayBlockingQueue<>(TASKS));
    }

    for (Sync sync : List.of(Sync.NONE, Sync.TACIT)) {
      ALL.add("start-up", sync, order -> new Launch(order.contender, false));
      ALL.add("first-call", sync, order -> new Launch(order.contender, true));
    }
  }

  private Jobs() {}

  public static Job create(String name, Order order) {
    return ALL.get(name, order.contender.sync()).apply(order);
  }

  private static void sessions(String name, BiFunction<Supplier<Mutex>, Order, Job> job) {
    ALL.add(name, Sync.TACIT, order -> job.apply(() -> Mutex.NONE, order));
    ALL.add(name, Sync.SYNCHRONIZED, order -> job.apply(Mutex::monitor, order));
  }

  private static void pool(int workers, Sync sync, Supplier<BlockingQueue<Runnable>> queue) {
    ALL.add(
        "pool-" + workers,
        sync,
        order -> new Pool(queue.get(), workers, order.threads, order.scale(TASKS)));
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
        "synflood",
        sync,
        order ->
            new SynFlood(table.get(), order.threads, order.scale(Application.SYNFLOOD.warmSize)));
  }
}
