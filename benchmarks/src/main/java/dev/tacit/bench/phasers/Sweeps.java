package dev.tacit.bench.phasers;

import static dev.tacit.bench.Invariants.require;

import dev.tacit.bench.Job;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Gives each thread a band of a stencil's rows, with a barrier after each sweep. */
public final class Sweeps implements Job {
  private static final int ROWS = Stencil.SIDE - 2;

  private final Stencil shared;
  private final Supplier<Stencil> stencil;
  private final List<Runnable> barrier;
  private final int sweeps;

  public Sweeps(Supplier<Stencil> stencil, Phasers phasers, int threads, int sweeps) {
    this.shared = stencil.get();
    this.stencil = stencil;
    this.barrier = phasers.barrier(threads);
    this.sweeps = sweeps;
  }

  @Override
  public void work(int thread) {
    int threads = barrier.size();
    sweep(shared, ROWS * thread / threads, ROWS * (thread + 1) / threads, barrier.get(thread));
  }

  private void sweep(Stencil grid, int from, int to, Runnable afterEach) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (int row = from; row < to; row++) {
        grid.update(sweep, 1 + row);
      }
      afterEach.run();
    }
  }

  @Override
  public void check() {
    Stencil sequential = stencil.get();
    sweep(sequential, 0, ROWS, () -> {});
    require(
        Arrays.deepEquals(sequential.state(), shared.state()),
        "the result is the sequential one, bit for bit");
  }
}
