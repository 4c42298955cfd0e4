package cases;

import dev.tacit.stm.Stm;
import java.net.URI;
import java.net.URL;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.StampedLock;
import java.util.logging.Level;
import java.util.logging.LogRecord;

/** Futures, and other objects that are free to use because the transaction made them. */
public class OwnObjectCases {
  int sum;
  final Outcomes shared = new Outcomes();

  static class Outcomes {
    final CompletableFuture<Integer> done = CompletableFuture.completedFuture(7);
    final CompletableFuture<Integer> pending = new CompletableFuture<>();
    final FutureTask<Integer> task = new FutureTask<>(() -> 8);
    final Locale.Builder builder = new Locale.Builder().setLanguage("fr");

    Outcomes() {
      task.run();
    }

    @Override
    public String toString() {
      return done.getNumberOfDependents() + " " + pending.getNumberOfDependents() + builder.build();
    }
  }

  /** Does the work in a nested block that is undone, if there is a transaction. */
  private static void inVain(Runnable work) {
    try {
      if (Stm.inTransaction()) {
        Stm.atomic(
            () -> {
              work.run();
              throw new CancellationException();
            });
      }
    } catch (CancellationException expected) {
      // Plain code must get the same result, so it skips the work.
    }
  }

  public Object chainsItsOwnFutures() {
    CompletableFuture<Integer> first = new CompletableFuture<>();
    CompletableFuture<Integer> last =
        first
            .thenApply(n -> sum += n)
            .thenCombine(CompletableFuture.completedFuture(2), (a, b) -> a * b)
            .thenCompose(n -> shared.done)
            .thenApply(n -> n / (sum - 3))
            .exceptionally(thrown -> ++sum);
    CompletableFuture<Void> all = CompletableFuture.allOf(first, last, shared.done);
    inVain(() -> first.complete(100));
    inVain(() -> first.thenRun(() -> sum = -1));
    inVain(() -> last.cancel(false));
    boolean early = last.isDone();
    first.complete(3);
    return Arrays.asList(early, last.join(), last.getNow(0), all.isDone());
  }

  public Object readsSharedFutures() throws Exception {
    return Arrays.asList(
        shared.done.join(),
        shared.done.get(1, TimeUnit.DAYS),
        shared.pending.getNow(-1),
        shared.pending.isDone(),
        shared.task.get(),
        shared.task.isCancelled());
  }

  public Object runsItsOwnTask() throws Exception {
    FutureTask<String> task = new FutureTask<>(() -> sum++, "ran");
    inVain(task);
    inVain(() -> task.cancel(false));
    boolean early = task.isDone();
    task.run();
    task.run();
    return early + task.get();
  }

  public Object usesItsOwnStampedLock() {
    StampedLock lock = new StampedLock();
    long seen = lock.tryOptimisticRead();
    lock.unlockRead(lock.readLock());
    boolean before = lock.validate(seen);
    lock.asWriteLock().lock();
    sum++;
    lock.asWriteLock().unlock();
    return Arrays.asList(before, lock.validate(seen), lock.isWriteLocked());
  }

  public Object usesItsOwnWeakMap() {
    Map<Integer, Integer> map = new WeakHashMap<>();
    for (int i = 0; i < 40; i++) {
      map.merge(i % 30, 1, Integer::sum);
    }
    map.keySet().removeIf(key -> key > 12);
    return new TreeMap<>(map) + " " + map.size() + map.get(3);
  }

  public Object buildsLocales() {
    Locale own =
        new Locale.Builder()
            .setLanguageTag("de-Latn-CH")
            .setUnicodeLocaleKeyword("nu", "thai")
            .build();
    return Arrays.asList(own.toLanguageTag(), shared.builder.setRegion("CA").build());
  }

  public Object takesUrlsApart() throws Exception {
    URL url = new URL("http://me@example.com:81/a?b#c");
    return Arrays.asList(
        url.getHost(),
        url.getPort(),
        url.toURI(),
        new URL("file", "", "/x").toString(),
        URI.create("https://example.com/y").toURL().getPath());
  }

  public Object describesThings() {
    LogRecord record = new LogRecord(Level.INFO, "text");
    return record.getMessage() + record.getLevel() + Thread.currentThread().toString().isEmpty();
  }

  public Object usesItsOwnAccumulators() {
    LongAccumulator most = new LongAccumulator(Math::max, 0);
    DoubleAdder total = new DoubleAdder();
    most.accumulate(4);
    total.add(1.5);
    inVain(() -> most.accumulate(9));
    inVain(() -> total.add(9));
    return new StringJoiner(",")
        .add(most + " " + total + new DelayQueue<>().poll())
        .add(
            Base64.getEncoder().encodeToString(new byte[] {1}) + new SplittableRandom(1).nextInt());
  }
}
