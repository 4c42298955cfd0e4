package dev.tacit.bench.server;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thread adds up 200,000 accounts again and again. On each other, a transfer falls due every 5
 * microseconds, and is timed from then.
 */
public final class Audits implements Job {
  private static final int ACCOUNTS = 200_000;
  private static final long OPENING_BALANCE = 100;
  private static final long GAP_NANOS = 5_000;

  private static final class Account {
    long balance = OPENING_BALANCE;
  }

  private final List<Account> accounts = new ArrayList<>();
  private final Mutex reports;
  private final Mutex updates;
  private final int audits;
  private final List<LongStream.Builder> delays;
  private @Nullable Map<String, Double> percentiles;
  private volatile boolean done;

  private Audits(Mutex reports, Mutex updates, int threads, int audits) {
    this.reports = reports;
    this.updates = updates;
    this.audits = audits;
    delays = Stream.generate(LongStream::builder).limit(threads).toList();
    Stream.generate(Account::new).limit(ACCOUNTS).forEach(accounts::add);
  }

  public static Job inSnapshots(int threads, int audits) {
    Mutex snapshot =
        new Mutex() {
          @Override
          public <T extends @Nullable Object> T guard(Supplier<T> report) {
            return Stm.snapshot(report::get);
          }
        };
    return new Audits(snapshot, Mutex.NONE, threads, audits);
  }

  public static Job underOneLock(int threads, int audits) {
    Mutex lock = Mutex.monitor();
    return new Audits(lock, lock, threads, audits);
  }

  @Override
  public void work(int thread) {
    if (thread > 0) {
      trade(thread);
      return;
    }
    try {
      for (int i = 0; i < audits; i++) {
        requireEqual(ACCOUNTS * OPENING_BALANCE, reports.guard(this::total), "an audit's total");
      }
    } finally {
      done = true;
    }
  }

  private void trade(int thread) {
    SplittableRandom random = new SplittableRandom(thread);
    long due = System.nanoTime();
    // Those that fell due before the end are made too, or a starved thread would have no figures.
    for (long end = Long.MAX_VALUE; due < end; due += GAP_NANOS) {
      while (System.nanoTime() < due) {
        Thread.onSpinWait();
      }
      int from = random.nextInt(ACCOUNTS);
      int to = random.nextInt(ACCOUNTS);
      updates.run(() -> transfer(from, to));
      long now = System.nanoTime();
      delays.get(thread).add(now - due);
      end = done ? Math.min(end, now) : end;
    }
  }

  @Atomic
  private void transfer(int from, int to) {
    accounts.get(from).balance--;
    accounts.get(to).balance++;
  }

  private long total() {
    long total = 0;
    for (Account account : accounts) {
      total += account.balance;
    }
    return total;
  }

  @Override
  public void check() {
    require(done, "the audits are made");
    requireEqual(ACCOUNTS * OPENING_BALANCE, total(), "the total of the balances");
  }

  @Override
  public Map<String, Double> gauges() {
    if (percentiles == null) {
      percentiles = Percentiles.of(delays.stream().flatMapToLong(LongStream.Builder::build));
    }
    return percentiles;
  }
}
