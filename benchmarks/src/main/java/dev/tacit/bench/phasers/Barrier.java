package dev.tacit.bench.phasers;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** Threads pass a barrier again and again, and each time see that a neighbour has reached it. */
public final class Barrier implements Job {
  /** Keeps the threads' marks on separate cache lines. */
  private static final int STRIDE = 32;

  private final List<Runnable> barrier;
  private final int phases;

  /** Each thread's last odd phase and last even one. */
  private final int[] marks;

  private final LongAdder neighboursSeen = new LongAdder();

  public Barrier(Phasers phasers, int threads, int phases) {
    this.barrier = phasers.barrier(threads);
    this.phases = phases;
    this.marks = new int[threads * STRIDE];
  }

  @Override
  public void work(int thread) {
    int neighbour = (thread + 1) % barrier.size();
    int seen = 0;
    for (int phase = 1; phase <= phases; phase++) {
      marks[thread * STRIDE + phase % 2] = phase;
      barrier.get(thread).run();
      seen += marks[neighbour * STRIDE + phase % 2] == phase ? 1 : 0;
    }
    neighboursSeen.add(seen);
  }

  @Override
  public void check() {
    requireEqual((long) phases * barrier.size(), neighboursSeen.sum(), "the arrivals in step");
  }
}
