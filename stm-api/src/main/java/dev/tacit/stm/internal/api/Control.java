package dev.tacit.stm.internal.api;

import dev.tacit.stm.Stats;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.txn.Sleep;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.txn.Txn;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Finds the running transaction for the static methods of the API, and checks their use. */
public final class Control {
  private Control() {}

  /** Implements {@code Stm.retry}. */
  public static void retry() {
    running("Stm.retry").retry(Sleep.FOREVER);
  }

  /** Implements {@code Stm.retryFor}. */
  public static void retryFor(Duration limit) {
    long nanos = TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(limit, "limit"));
    running("Stm.retryFor").retry(Math.min(nanos, Sleep.FOREVER - 1));
  }

  /** Implements {@code Stm.afterCommit}. */
  public static void afterCommit(Runnable hook) {
    running("Stm.afterCommit").hooks().afterCommit(Objects.requireNonNull(hook, "hook"));
  }

  /** Implements {@code Stm.afterRollback}. */
  public static void afterRollback(Runnable hook) {
    running("Stm.afterRollback").hooks().afterRollback(Objects.requireNonNull(hook, "hook"));
  }

  /** Implements {@code Stm.irrevocable}. */
  public static void irrevocable() {
    Txn txn = running("Stm.irrevocable");
    txn.snapshot.checkOpaque("Stm.irrevocable");
    txn.becomeIrrevocable().accept();
  }

  static void endSnapshot() {
    Objects.requireNonNull(running("Stm.snapshot").snapshot.block()).finish();
  }

  /** Implements {@code Stm.inTransaction}. */
  public static boolean inTransaction() {
    return Txn.running() != null;
  }

  /** Implements {@code Stm.requireAgent}. */
  public static void requireAgent() {
    Installation.requireAgent();
  }

  /** Implements {@code Stm.quiesce}. */
  public static void quiesce() {
    if (inTransaction()) {
      throw new IllegalStateException(
          "Stm.quiesce was called in a transaction; call it after the transaction returns");
    }
    Threads.domain().snapshots.awaitAll();
    Threads.domain().slots.drain();
  }

  /** Implements {@code Stm.stats}. */
  public static Stats stats() {
    return Threads.domain().stats();
  }

  /** Implements {@code Transaction.start}. */
  public static Txn start() {
    if (inTransaction()) {
      throw new IllegalStateException(
          "Transaction.start was called in a running transaction; close that one first, or nest"
              + " with Transaction.run");
    }
    Txn txn = Txn.acquire();
    txn.beginManual();
    return txn;
  }

  static IllegalStateException missingAgent() {
    return Installation.missingAgent();
  }

  static void nameAfter(Object body) {
    if (Diagnostics.isAnyOn()) {
      running("Stm.atomic").nameAfter(body);
    }
  }

  static Txn running(String what) {
    Txn txn = Txn.running();
    if (txn == null) {
      throw new IllegalStateException(
          what
              + " needs a running transaction. Call it inside an @Atomic method, Stm.atomic or"
              + " Transaction.run. If it is in an @Atomic method, start the JVM with"
              + " -javaagent:path/to/tacit-agent.jar");
    }
    return txn;
  }
}
