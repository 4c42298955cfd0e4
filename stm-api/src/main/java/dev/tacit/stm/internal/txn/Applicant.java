package dev.tacit.stm.internal.txn;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.internal.platform.Locks;
import dev.tacit.stm.internal.turns.Credit;
import dev.tacit.stm.internal.turns.Holder;
import dev.tacit.stm.internal.turns.Line;
import dev.tacit.stm.internal.turns.Stall;
import dev.tacit.stm.internal.waiting.Monitors;
import dev.tacit.stm.internal.waiting.TimeLimit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's face at the gate: how it waits for a turn, and how its rivals see it hold one.
 */
final class Applicant implements Line.Applicant {
  /** An explicit body may block unnoticed, so its lease is short. */
  private static final long BUFFERED_LEASE_NANOS = 2_000_000;

  // The patience of a thread whose transactions are short, of unknown length, or long.
  private static final long SHORT_PATIENCE_NANOS = 40_000_000;
  private static final long PATIENCE_NANOS = 400_000_000;
  private static final long LONG_PATIENCE_NANOS = 1_000_000_000;

  /** A thread is known to be light after this many transactions, if none was long. */
  private static final int KNOWN_COMMITS = 64;

  private static final int MANY_WRITES = 4096;

  private static final long LENDING_NANOS = 1_000_000;

  private static final long LONGEST_LOAN_NANOS = 50_000_000;

  /** How late the time-out's branch of a {@code retryFor} may be, before it is given up. */
  private static final long LATENESS_NANOS = 1_000_000_000;

  private final Txn txn;
  private final int id;

  private final Credit credit = new Credit(System.nanoTime());

  // Of the current wait.
  private boolean wasInterrupted;
  private @Nullable Boolean mayLendMonitor;

  Applicant(Txn txn, int id) {
    this.txn = txn;
    this.id = id;
  }

  long awaitTurn() {
    beginWait();
    return txn.domain.line.enter(this);
  }

  void awaitAnswer(BooleanSupplier isAnswered) {
    beginWait();
    txn.domain.line.awaitAnswer(this, isAnswered);
  }

  private void beginWait() {
    wasInterrupted = Thread.currentThread().isInterrupted();
    mayLendMonitor = null;
  }

  @Override
  public boolean acceptsOpenTurn() {
    return txn.admission.acceptsOpenTurn();
  }

  /** A holder that has written much would be many times slower in the engine. */
  @Override
  public long patienceNanos(Holder holder) {
    if (txn.polls.hasEverRunLong()) {
      return LONG_PATIENCE_NANOS;
    } else if (txn.upkeep.commits() >= KNOWN_COMMITS) {
      return SHORT_PATIENCE_NANOS;
    }
    return holder instanceof Applicant other && other.txn.undo.weight() >= MANY_WRITES
        ? LONG_PATIENCE_NANOS
        : PATIENCE_NANOS;
  }

  @Override
  public Credit.Standing standing(long now) {
    return credit.settle(now, txn.upkeep.commits());
  }

  @Override
  public void waited(long nanos) {
    credit.waited(nanos);
  }

  @Override
  public void checkPatience(Stall stall) {
    TimeLimit limit = TimeLimit.current();
    limit.check(stall.nanos());
    // A flag that was set before is no news to a transaction that has shown no sign of waiting.
    boolean interrupted =
        Thread.currentThread().isInterrupted()
            && (!wasInterrupted || txn.sleep.hasWaited() || limit.isSet());
    if (interrupted && stall.nanos() >= TimeLimit.GRACE_NANOS) {
      throw new RetryInterruptedException();
    }
    Object lent = lendMonitor(stall);
    if (!interrupted && !limit.isFinite()) { // One that will give up is in no deadlock.
      stall.checkForDeadlock(lent);
      checkLateness(stall);
    }
    stall.warnIfLong();
  }

  /** The time-out's branch is part of the body, so all that can be on time is an exception. */
  private void checkLateness(Stall stall) {
    if (Math.min(stall.nanos(), txn.sleep.overdueNanos()) >= LATENESS_NANOS
        && stall.holder() instanceof Applicant other
        && other.txn.way == Way.FINAL) {
      throw new IllegalStateException(
          "The time limit of Stm.retryFor is over, but the code after it cannot run until "
              + stall.describeHolder()
              + " ends, and has waited 1 s for that. This transaction was rolled back. Move the"
              + " other's slow call to Stm.afterCommit"
              + stall.holdersStack());
    }
  }

  /** The holder may need the monitor that this transaction's method holds. */
  private @Nullable Object lendMonitor(Stall stall) {
    Object monitor = txn.sleep.monitor;
    if (monitor == null || stall.nanos() < LENDING_NANOS) {
      return null;
    }
    if (mayLendMonitor == null) {
      mayLendMonitor = Locks.isHeldOnlyByInnermostMethod(monitor);
    }
    if (!mayLendMonitor) {
      return null;
    }
    boolean interrupted = Thread.interrupted();
    Monitors.letGo(monitor, Math.min(stall.nanos(), LONGEST_LOAN_NANOS));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return monitor;
  }

  @Override
  public int id() {
    return id;
  }

  @Override
  public @Nullable Thread thread() {
    return txn.upkeep.thread();
  }

  @Override
  public boolean hasOutstayed(long waitedNanos, long patienceNanos) {
    int way = txn.way;
    long nanos = waitedNanos - txn.absence.excusedNanos();
    if (way == Way.FINAL) {
      return false;
    }
    if (txn.admission.hasPriority()) {
      return nanos >= txn.admission.leaseNanos();
    }
    return (way == Way.AWAY && txn.absence.isOverdue())
        || nanos
            >= (way == Way.BUFFERED
                ? BUFFERED_LEASE_NANOS
                : Math.max(patienceNanos, txn.admission.leaseNanos()));
  }

  @Override
  public boolean isFirm() {
    return Way.isFirm(txn.way) || (txn.way == Way.ALONE && txn.absence.suspensions > 0);
  }

  @Override
  public void askToLeave() {
    txn.asked = true;
  }

  @Override
  public void evict() {
    txn.absence.evict();
  }
}
