package dev.tacit.verification.soak;

import dev.tacit.stm.Stm;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Runs {@link Traffic} on 64 threads under the agent, interrupting them and starting short-lived
 * ones beside them. Its arguments are the seconds to run for, and the agent's options.
 *
 * <p>It fails on a broken invariant, an unexpected exception, a thread that stops making progress,
 * or a live heap that is larger at the end than it was after the warm-up.
 */
public final class Soak {
  private static final int THREADS = 64;
  private static final int SAMPLES = 20;
  private static final int VISITOR_CALLS = 20;
  private static final long PHASE_MILLIS = 700;
  private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(60);

  /** Pooled log units and classes that are made late account for less than this. */
  private static final long ALLOWED_GROWTH = 4 << 20;

  private final Traffic traffic;
  private final List<Thread> workers = new ArrayList<>();
  private final AtomicLongArray lastSeen = new AtomicLongArray(THREADS);
  private final Random random = new Random(1);
  private volatile boolean calm;
  private volatile boolean stopping;
  private long visitors;

  private Soak(boolean nonblocking) {
    traffic = new Traffic(Soak::fail, nonblocking);
  }

  public static void main(String[] args) throws InterruptedException {
    Stm.requireAgent();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, thrown) -> {
          thrown.printStackTrace();
          fail(thread.getName() + " threw " + thrown);
        });
    new Soak(args[1].contains("nonblocking=true")).run(Long.parseLong(args[0]));
  }

  private void run(long seconds) throws InterruptedException {
    for (int index = 0; index < THREADS; index++) {
      int worker = index;
      lastSeen.set(worker, System.nanoTime());
      workers.add(new Thread(() -> work(worker), "worker " + worker));
    }
    workers.forEach(Thread::start);
    List<Long> heap = new ArrayList<>();
    long start = System.nanoTime();
    for (int sample = 1; sample <= SAMPLES; sample++) {
      disturbUntil(start + TimeUnit.SECONDS.toNanos(seconds) * sample / SAMPLES);
      heap.add(liveBytes());
      System.out.printf(
          "%4d s: %,d commits, %,d KB live%n",
          seconds * sample / SAMPLES, Stm.stats().commits(), heap.get(sample - 1) >> 10);
    }
    stopping = true;
    for (Thread worker : workers) {
      end(worker);
    }
    traffic.checkTotals();
    checkFlat(heap);
    if (traffic.interruptedWaits.get() == 0 || Stm.stats().irrevocables() == 0) {
      fail("The run was too short to interrupt a wait or to go irrevocable");
    }
    System.out.printf(
        "passed, with %,d short-lived threads and %,d interrupted waits%n%s%n",
        visitors, traffic.interruptedWaits.get(), Stm.stats());
  }

  private void work(int worker) {
    Random own = new Random(worker);
    while (!stopping) {
      traffic.call(own, calm);
      lastSeen.setOpaque(worker, System.nanoTime());
    }
  }

  private void disturbUntil(long deadline) throws InterruptedException {
    while (System.nanoTime() - deadline < 0) {
      calm = TimeUnit.NANOSECONDS.toMillis(System.nanoTime()) / PHASE_MILLIS % 2 == 0;
      int worker = random.nextInt(THREADS);
      workers.get(worker).interrupt();
      if (System.nanoTime() - lastSeen.get(worker) > STALL_NANOS) {
        failStuck(workers.get(worker));
      }
      Random own = new Random(random.nextLong());
      Thread visitor = new Thread(() -> visit(own), "visitor " + ++visitors);
      visitor.start();
      visitor.join(1);
      end(visitor);
    }
  }

  private void visit(Random own) {
    for (int call = 0; call < VISITOR_CALLS; call++) {
      traffic.call(own, calm);
    }
  }

  /** The thread may wait in retry for one that has gone, so it is interrupted until it ends. */
  private static void end(Thread thread) throws InterruptedException {
    long start = System.nanoTime();
    while (thread.isAlive()) {
      if (System.nanoTime() - start > STALL_NANOS) {
        failStuck(thread);
      }
      thread.interrupt();
      thread.join(2);
    }
  }

  /** Compares the least of the second quarter's samples with the least of the last quarter's. */
  private static void checkFlat(List<Long> heap) {
    long early = Collections.min(heap.subList(SAMPLES / 4, SAMPLES / 2));
    long late = Collections.min(heap.subList(SAMPLES - SAMPLES / 4, SAMPLES));
    if (late - early > ALLOWED_GROWTH) {
      fail("The live heap grew from " + (early >> 10) + " KB to " + (late >> 10) + " KB");
    }
  }

  /** Takes the collector's own figure, since the workers allocate again at once. */
  private static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  private static void failStuck(Thread stuck) {
    for (var thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
      System.out.print(thread);
    }
    fail(stuck.getName() + " has made no progress for a minute");
  }

  private static void fail(String message) {
    System.out.println("FAILED: " + message);
    Runtime.getRuntime().halt(1);
  }
}
