package dev.tacit.bench.server;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import dev.tacit.bench.apps.Mutex;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Times every request of threads that share no data. Each serves a session of its own, which in the
 * lock-based version has its own mutex, so any wait for another thread is Tacit's doing.
 */
public final class Sessions implements Job {

  private static final int PAGES = 16;
  private static final long PAUSE_NANOS = 2_000_000;
  private static final long CALL_NANOS = 500_000;

  private static final class Session {
    final Map<Integer, Long> visits = new HashMap<>();
    final Mutex mutex;
    final long[] latencies;
    long served;

    Session(Mutex mutex, int timedRequests) {
      this.mutex = mutex;
      this.latencies = new long[timedRequests];
    }
  }

  private final List<Session> sessions = new ArrayList<>();
  private final boolean callsOut;
  private volatile boolean firstIsDone;

  private Sessions(
      Supplier<Mutex> mutexes, int threads, int timed, int requests, boolean callsOut) {
    this.callsOut = callsOut;
    for (int thread = 0; thread < threads; thread++) {
      sessions.add(new Session(mutexes.get(), thread < timed ? requests : 0));
    }
  }

  /** All threads pause between requests. A request that {@code callsOut} also waits inside. */
  public static Job mostlyIdle(
      Supplier<Mutex> mutexes, int threads, int requests, boolean callsOut) {
    return new Sessions(mutexes, threads, threads, requests, callsOut);
  }

  /** Only the first thread pauses, and is timed. The others work without rest until it is done. */
  public static Job lightBesideBusy(Supplier<Mutex> mutexes, int threads, int requests) {
    return new Sessions(mutexes, threads, 1, requests, false);
  }

  @Override
  public void work(int thread) {
    Session session = sessions.get(thread);
    SplittableRandom random = new SplittableRandom(thread);
    for (int i = 0; i < session.latencies.length; i++) {
      LockSupport.parkNanos(random.nextLong(PAUSE_NANOS / 2, 3 * PAUSE_NANOS / 2));
      long start = System.nanoTime();
      serve(session, random.nextInt(PAGES));
      session.latencies[i] = System.nanoTime() - start;
    }
    if (thread == 0) {
      firstIsDone = true;
    }
    while (session.latencies.length == 0 && !firstIsDone) {
      serve(session, random.nextInt(PAGES));
    }
  }

  private void serve(Session session, int page) {
    session.mutex.run(() -> visit(session, page));
    session.served++;
  }

  @Atomic
  private void visit(Session session, int page) {
    session.visits.merge(page, 1L, Long::sum);
    if (callsOut) {
      awaitBackEnd();
    }
  }

  @NonTransactional
  private static void awaitBackEnd() {
    LockSupport.parkNanos(CALL_NANOS);
  }

  @Override
  public void check() {
    for (Session session : sessions) {
      require(session.served >= session.latencies.length, "every request is served");
      long visits = session.visits.values().stream().mapToLong(Long::longValue).sum();
      requireEqual(session.served, visits, "a session's visits");
    }
  }

  @Override
  public Map<String, Double> gauges() {
    return Percentiles.of(
        sessions.stream().flatMapToLong(session -> Arrays.stream(session.latencies)));
  }
}
