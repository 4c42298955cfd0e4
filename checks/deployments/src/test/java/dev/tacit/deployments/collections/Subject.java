package dev.tacit.deployments.collections;

import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A collection, with operations to try on it in transactions. The oracle is a second instance that
 * gets the same operations from plain code.
 */
record Subject<C>(Supplier<C> empty, Function<C, String> contents, List<Operation<C>> operations) {
  private static final int BATCHES = 60;
  private static final int THREADS = 3;
  private static final int KEYS = 100;

  /** Takes two small numbers, and returns something to compare. */
  interface Operation<C> {
    Object apply(C collection, int a, int b);
  }

  @SafeVarargs
  static <C> Subject<C> of(Supplier<C> empty, Operation<C>... operations) {
    return new Subject<>(empty, Object::toString, List.of(operations));
  }

  Subject<C> shownBy(Function<C, String> newContents) {
    return new Subject<>(empty, newContents, operations);
  }

  String name() {
    return empty.get().getClass().getSimpleName();
  }

  /** An undone batch leaves no trace, and a committed one does what plain code does. */
  void checkAlone(long seed) {
    C shared = empty.get();
    C plain = empty.get();
    Random seeds = new Random(seed);
    for (int i = 0; i < BATCHES; i++) {
      int[] undone = batch(seeds.nextLong());
      Rehearsal.undo(() -> apply(undone, shared));
      expect(contents.apply(plain), contents.apply(shared), "after a rollback");

      int[] kept = batch(seeds.nextLong());
      expect(apply(kept, plain), Stm.atomic(() -> apply(kept, shared)), "in a transaction");
      expect(contents.apply(plain), contents.apply(shared), "after a commit");
    }
  }

  /** Batches from several threads do what plain code does when it replays them in commit order. */
  void checkContended(long seed) {
    record Done(long seed, List<String> results) {}
    C shared = empty.get();
    List<Done> history = new ArrayList<>();
    List<CompletableFuture<Void>> threads = new ArrayList<>();
    for (int thread = 0; thread < THREADS; thread++) {
      Random seeds = new Random(seed + thread);
      Runnable work =
          () -> {
            for (int i = 0; i < BATCHES; i++) {
              long batchSeed = seeds.nextLong();
              int[] batch = batch(batchSeed);
              Stm.atomic(() -> history.add(new Done(batchSeed, apply(batch, shared))));
            }
          };
      threads.add(CompletableFuture.runAsync(work, task -> new Thread(task).start()));
    }
    threads.forEach(CompletableFuture::join);

    expect(THREADS * BATCHES, history.size(), "commits");
    C plain = empty.get();
    history.forEach(
        done -> expect(apply(batch(done.seed()), plain), done.results(), "under contention"));
    expect(contents.apply(plain), contents.apply(shared), "after contention");
  }

  /** Returns triples of an operation and its two numbers. */
  private static int[] batch(long seed) {
    Random random = new Random(seed);
    return random.ints(3L * (1 + random.nextInt(12)), 0, KEYS).toArray();
  }

  private List<String> apply(int[] batch, C collection) {
    List<String> results = new ArrayList<>();
    for (int i = 0; i < batch.length; i += 3) {
      Operation<C> operation = operations.get(batch[i] % operations.size());
      results.add(String.valueOf(operation.apply(collection, batch[i + 1], batch[i + 2])));
    }
    results.add(contents.apply(collection));
    return results;
  }

  private void expect(Object plain, Object transactional, String when) {
    if (!Objects.equals(plain, transactional)) {
      throw new AssertionError(name() + " " + when + ": " + transactional + ", not " + plain);
    }
  }
}
