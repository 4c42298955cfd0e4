package dev.tacit.bench.paper;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Crowd;
import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.bench.core.Bank;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.wstm.MergeEngine;
import dev.tacit.wstm.WstmEngine;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/**
 * The bank on WSTM with {@code nonblocking=true}, while extra threads commit transfers and then
 * stall just before their first store, so that the measured threads must steal their orecs.
 *
 * <p>It counts the protocol's atomic operations by watching its {@link Step}s. That slows both
 * steals alike, so compare these rates only with each other.
 */
public final class StealExperiment implements Workload {
  public static final String JVM_FLAG = "-Ddev.tacit.steps=true";
  public static final String ATOMICS = "atomic operations per commit";
  public static final String PEAK_ENTRIES = "peak extra entries";

  private static final long STALL_NANOS = 10_000_000;
  private static final int WORDS_WRITTEN = 2;

  private final Bank bank = new Bank();
  private final WstmEngine engine;
  private final Queue<Counts> allCounts = new ConcurrentLinkedQueue<>();
  private final AtomicInteger peakEntries = new AtomicInteger();
  private final LongAdder stallersTally = new LongAdder();
  private final CompletableFuture<?> background;
  private volatile boolean stopped;

  @SuppressWarnings("ThreadLocalUsage") // The counts belong to this experiment.
  private final ThreadLocal<Counts> counts = ThreadLocal.withInitial(this::newCounts);

  /** Written by one thread, and read between iterations. */
  private static final class Counts {
    boolean stalls;
    int ownStoresLeft;
    long atomics;
    long commits;
  }

  /** Starts the threads that stall, and one that samples the extra entries. */
  public StealExperiment(int stallers) {
    if (!(Installation.domain().engine() instanceof WstmEngine wstm)) {
      throw new IllegalArgumentException("The steal experiment needs engine=wstm or wstm-merge");
    }
    engine = wstm;
    Step.observe(this::observe);
    background =
        CompletableFuture.runAsync(
            () -> Crowd.run(stallers + 1, thread -> runInBackground(thread, thread < stallers)));
  }

  private Counts newCounts() {
    Counts fresh = new Counts();
    allCounts.add(fresh);
    return fresh;
  }

  private void runInBackground(int thread, boolean stalls) {
    counts.get().stalls = stalls;
    Tally tally = new Tally();
    for (long serial = Dice.firstSerial(1000 + thread); !stopped; serial++) {
      if (stalls) {
        bank.apply(Dice.roll(serial), tally);
      } else {
        stallAndSample();
      }
    }
    stallersTally.add(tally.sum());
  }

  private void stallAndSample() {
    LockSupport.parkNanos(STALL_NANOS);
    peakEntries.accumulateAndGet(engine.pinnedWords(), Math::max);
  }

  private void observe(Step step) {
    switch (step) {
      case ACQUIRE, COMMIT, ABORT_ENEMY, LINK, STEAL, UNLINK, RELEASE -> counts.get().atomics++;
      case WRITE_BACK -> {
        Counts mine = counts.get();
        mine.commits++;
        mine.ownStoresLeft = WORDS_WRITTEN;
      }
      case STORE -> observeStore(counts.get());
      default -> {}
    }
  }

  /** Every store is a CAS, except those of the merging steal's own write-back. */
  private void observeStore(Counts mine) {
    if (mine.stalls && mine.ownStoresLeft == WORDS_WRITTEN) {
      stallAndSample();
    }
    if (mine.ownStoresLeft == 0 || !(engine instanceof MergeEngine)) {
      mine.atomics++;
    }
    mine.ownStoresLeft = Math.max(0, mine.ownStoresLeft - 1);
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    return bank.apply(dice, tally);
  }

  @Override
  public Map<String, Double> gauges() {
    double atomics = 0;
    long commits = 0;
    for (Counts thread : allCounts) {
      if (!thread.stalls) {
        atomics += thread.atomics;
        commits += thread.commits;
        thread.atomics = 0;
        thread.commits = 0;
      }
    }
    return Map.of(ATOMICS, atomics / commits, PEAK_ENTRIES, (double) peakEntries.getAndSet(0));
  }

  @Override
  public void check(long tallied) {
    stopped = true;
    background.join();
    Step.observe(null);
    Stm.quiesce();
    bank.check(tallied + stallersTally.sum());
    requireEqual(0, engine.pinnedWords(), "the number of extra entries after all stalls");
  }
}
