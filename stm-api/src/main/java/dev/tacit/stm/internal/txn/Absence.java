package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;

/**
 * The times when an attempt's thread runs something else: it waits for a monitor, links code, or
 * runs {@code @NonTransactional} code or a class initializer. Any of these may block, perhaps on a
 * thread that waits for the attempt's turn.
 *
 * <p>So an attempt that runs alone is {@link Way#AWAY} meanwhile. It lends its turn, and touches
 * neither its logs nor the heap. A rival that loses patience takes the turn and undoes the
 * attempt's writes for it. The user's code must not see those writes, so for that they are
 * <em>hidden</em>: taken out of the heap, and put back on the return.
 */
public final class Absence {
  private static final long MONITOR_NANOS = 1_000_000;
  private static final long OUTSIDE_NANOS = 200_000;
  private static final long INITIALIZER_NANOS = 100_000_000;
  private static final long LINKING_NANOS = 1_000_000_000;

  /** Hiding may move this many entries for each call, and the whole log a few times over. */
  private static final int HIDDEN_PER_CALL = 64;

  private static final int HIDDEN_LOGS = 8;

  private final Txn txn;

  /** While this is above zero, the thread's code is not in the transaction. */
  int suspensions;

  private boolean hidden;
  private long hidingCost;
  private long linkingSince;
  private volatile boolean evicted;

  // Rivals peek at these, and keep the last two among themselves.
  private int absences;
  private long leaseNanos;
  private long excusedNanos;
  private int absenceSeen;
  private long seenSince;

  Absence(Txn txn) {
    this.txn = txn;
  }

  /** Steps outside the transaction until {@link #resume}, and keeps the turn as it is. */
  public void suspend() {
    suspensions++;
  }

  /** Ends a {@link #suspend}. */
  public void resume() {
    suspensions--;
  }

  /** Precedes a {@code monitorenter}, which {@link #stepIn} must follow. */
  public void beforeMonitor() {
    stepOut(MONITOR_NANOS, false);
  }

  /** Suspends for a call into the JDK that may load classes, until {@link #afterCall}. */
  public void beforeLoading() {
    stepOut(LINKING_NANOS, false);
    suspensions++;
  }

  /** Suspends for a call to {@code @NonTransactional} code, which must not see a doomed state. */
  public void beforeUntracked() {
    txn.noteEffect();
    txn.checkCurrent();
    boolean alone = txn.way == Way.READING || txn.way == Way.ALONE;
    hidingCost += alone ? txn.undo.size() - HIDDEN_PER_CALL : 0;
    txn.admission.callsOutside(alone, hidingCost <= (long) HIDDEN_LOGS * txn.undo.size());
    stepOut(OUTSIDE_NANOS, true);
    suspensions++;
  }

  /** Ends a suspension for a call, and aborts if the attempt has been evicted. */
  public void afterCall() {
    suspensions--;
    stepIn();
  }

  /**
   * Acts as {@link #afterCall} for a call that threw, perhaps a stop, which no abort may replace.
   */
  public void afterThrow() {
    suspensions--;
    comeBack();
  }

  /** Suspends for the agent's own work, whose time does not count against the attempt. */
  public void beforeLinking() {
    txn.makeHistory();
    beforeLoading();
    leaseNanos = LINKING_NANOS;
    linkingSince = System.nanoTime();
  }

  /** Ends a {@link #beforeLinking}, as {@link #afterCall} does. */
  public void afterLinking() {
    excusedNanos += System.nanoTime() - linkingSince;
    txn.domain.governor.linked();
    afterCall();
  }

  /** Hides the writes of an attempt that is away, since a class initializer is about to run. */
  void beforeInitializer() {
    if (txn.way == Way.AWAY && !hidden) {
      comeBack();
      stepOut(INITIALIZER_NANOS, true);
    }
  }

  private void stepOut(long nanos, boolean hide) {
    if (txn.way == Way.READING) {
      txn.admission.holdTurn();
    }
    if (txn.way != Way.ALONE) {
      return;
    }
    StackReserve.reserve(); // The return may have to catch up with a snapshot.
    if (hide) {
      txn.writes.revert(0, 0);
    }
    hidden = hide;
    absences++;
    leaseNanos = nanos;
    txn.turn = txn.gate.lend(txn.turn, !hide);
    txn.way = Way.AWAY;
  }

  /** Takes the turn back, or aborts. It does nothing for an attempt that is not away. */
  public void stepIn() {
    comeBack();
    if (txn.way == Way.EVICTED) {
      throw Txn.ABORTED;
    }
  }

  /** Acts as {@link #stepIn}, but only dooms the attempt. */
  void comeBack() {
    if (txn.way != Way.AWAY) {
      return;
    }
    if (txn.gate.reclaim(txn.turn)) {
      txn.turn = Turn.held(txn.turn);
      txn.way = Way.ALONE;
      txn.snapshot.serve(hidden);
      if (hidden) {
        txn.writes.reapply();
      }
    } else {
      acceptEviction();
    }
    hidden = false;
  }

  private void acceptEviction() {
    for (int round = 0; !hidden && !evicted; round++) {
      Step.AWAIT_STORES.reach();
      Pause.round(round);
    }
    evicted = false;
    txn.undo.truncate(0);
    txn.way = Way.EVICTED;
    txn.loseTurn();
  }

  /** Runs on a rival's thread. The CAS that took the turn saw all that this one's thread wrote. */
  void evict() {
    try {
      if (txn.child != null && txn.child.depth > 0 && Way.isFirm(txn.child.way)) {
        txn.child.absence.evict();
      }
      if (!hidden && txn.depth > 0) {
        txn.writes.revert(0, 0);
      }
    } finally {
      evicted = true;
    }
  }

  /** Tells a rival whether one and the same absence has lasted for too long. */
  boolean isOverdue() {
    long now = System.nanoTime();
    if (absenceSeen != absences) {
      absenceSeen = absences;
      seenSince = now;
    }
    return now - seenSince >= leaseNanos;
  }

  /** Returns how much of the attempt's time has gone into linking. */
  long excusedNanos() {
    return excusedNanos + (suspensions > 0 && leaseNanos == LINKING_NANOS ? LINKING_NANOS : 0);
  }

  void endAttempt() {
    hidingCost = 0;
    excusedNanos = 0;
    leaseNanos = 0;
  }
}
