package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.snapshots.OpenSnapshots;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.ReadingHabit;
import dev.tacit.stm.internal.turns.Seats;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.toolkit.Pause;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Chooses the {@link Way} of each attempt of one transaction, and holds its turn.
 *
 * <p>While the {@link Governor} prefers the engine, attempts are logged. Otherwise a twin runs
 * alone, or begins as a reader if its thread has company and seldom writes. An explicit body may
 * block without a word, so it only leases the turn. What earlier attempts have shown can override
 * this; see {@link Need}.
 */
final class Admission {
  /** What the next attempt needs, so that the transaction finishes and holds nobody up. */
  private enum Need {
    NOTHING,
    /** A read log, to learn what a retry waits for. */
    KEYS,
    /** An open turn, since it held others up. */
    ENGINE,
    /** A turn of its own, with a lease that doubles each time it is too short. */
    PRIORITY,
    /** A turn that nothing can take, since its own outside calls abort it. */
    EXCLUSIVE
  }

  private static final long FIRST_LEASE_NANOS = 20_000_000;
  private static final long LONGEST_LEASE_NANOS = Long.MAX_VALUE / 8;

  /** To lose an attempt of this length earns priority at once, if threads may take turns anyway. */
  private static final long COSTLY_NANOS = 5_000_000;

  /** Its first lease is twice as long as the lost attempt, but no longer than this. */
  private static final long EARNED_LEASE_NANOS = 1_000_000_000;

  private static final AtomicInteger IDS = new AtomicInteger();

  final int id = Integer.remainderUnsigned(IDS.getAndIncrement(), Turn.HOLDERS);

  final ReadingHabit habit = new ReadingHabit();

  private final Txn txn;
  private final Gate gate;
  private final Governor governor;
  private final OpenSnapshots snapshots;
  private final Applicant applicant;

  private int seat = Seats.NONE;
  private int lastSeat;

  private Need need = Need.NOTHING;
  private int losses;
  private long leaseNanos = FIRST_LEASE_NANOS;
  private boolean callsOutside;

  // Of the running attempt.
  private boolean explicit;
  private boolean observed;
  private boolean pinned;
  private long prioritySince;

  Admission(Txn txn) {
    this.txn = txn;
    this.gate = txn.gate;
    this.governor = txn.domain.governor;
    this.snapshots = txn.domain.snapshots;
    this.applicant = new Applicant(txn, id);
  }

  /**
   * Admits an outermost twin that has no history to a free turn, if that needs no waiting. The
   * caller passes itself, which spares the compiled code a load and a check at each use.
   */
  boolean tryQuickly(Txn own) {
    if (habit.expectsToRead()) {
      return trySit();
    }
    long turn = own.gate.tryTake(applicant, id);
    if (turn == Turn.NONE) {
      return false;
    }
    own.turn = turn;
    own.way = Way.ALONE;
    if (snapshots.any()) {
      own.snapshot.serve(false);
    }
    return true;
  }

  private boolean trySit() {
    int taken = gate.trySit(applicant, id, lastSeat);
    if (taken == Seats.NONE) {
      return false;
    }
    seat = taken;
    lastSeat = taken;
    txn.turn = Turn.NONE;
    txn.way = Way.READING;
    txn.undo.setOpen(false);
    return true;
  }

  /** Waits for a turn, and starts the attempt in it. */
  void admit(boolean isTwin) {
    explicit = !isTwin;
    if (txn.snapshot.isOutermost()) {
      if (txn.snapshot.readsThePast()) {
        for (Txn outer = txn.parent; outer != null; outer = outer.parent) {
          outer.admission.unseat();
        }
        txn.snapshot.start(applicant);
        return;
      }
      need = Need.EXCLUSIVE;
    }
    if (txn.parent != null && sharesAncestorsTurn()) {
      return;
    }
    if (need == Need.ENGINE || txn.parent != null || !(isTwin || governor.isSettled())) {
      governor.needEngine();
    }
    long turn = gate.turn();
    if (!Turn.isOpen(turn) || !acceptsOpenTurn()) {
      if (isTwin && need == Need.NOTHING && habit.expectsToRead() && awaitSeat()) {
        return;
      }
      turn = awaitTurn();
    }
    if (Turn.isOpen(turn)) {
      txn.moveTo(Way.LOGGED, turn);
      if (need == Need.ENGINE) {
        pin();
      }
    } else if (need == Need.EXCLUSIVE) {
      txn.moveTo(Way.EXCLUSIVE, turn);
    } else if (isTwin && need != Need.KEYS && !callsOutside) {
      txn.moveTo(Way.ALONE, turn);
    } else {
      txn.moveTo(
          need == Need.NOTHING && !isTwin ? Way.BUFFERED : Way.LOGGED, gate.lend(turn, false));
    }
  }

  /** A writer is soon done, and to queue behind it would make this attempt exclude readers too. */
  private boolean awaitSeat() {
    for (int round = 0; round < Pause.SPINS && !governor.prefersEngine(); round++) {
      if (trySit()) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  private long awaitTurn() {
    long turn = gate.tryTake(applicant, id);
    if (turn == Turn.NONE) {
      habit.metRival();
      turn = applicant.awaitTurn();
    }
    if (hasPriority()) {
      prioritySince = System.nanoTime();
    } else if (!Turn.isOpen(turn)
        && (governor.prefersEngine() || need == Need.ENGINE || txn.parent != null)) {
      turn = gate.release(turn, true);
    }
    return turn;
  }

  /**
   * Waiting for a suspended ancestor would be a deadlock, so a child shares its turn or ends it.
   */
  private boolean sharesAncestorsTurn() {
    for (Txn outer = txn.parent; outer != null; outer = outer.parent) {
      long turn = outer.turn;
      outer.admission.unseat();
      if (Way.writesInPlace(outer.way)) {
        txn.moveTo(Way.EXCLUSIVE, turn);
        return true;
      } else if (outer.way != Way.IDLE && Turn.isLeased(turn) && gate.turn() == turn) {
        if (outer.way == Way.LOGGED && !hasPriority()) {
          txn.moveTo(Way.LOGGED, turn);
          return true;
        }
        governor.needEngine();
        long taken = gate.take(turn, applicant);
        if (taken != Turn.NONE) {
          gate.release(taken, true);
        }
      }
    }
    return false;
  }

  /** Aborts a suspended reader, since a writer that waits for its seat would block its child. */
  private void unseat() {
    if (txn.way == Way.READING) {
      leave();
      txn.way = Way.EVICTED;
      txn.loseTurn();
    }
  }

  boolean acceptsOpenTurn() {
    return !hasPriority()
        && (governor.prefersEngine() || governor.isPinned() || need != Need.NOTHING);
  }

  boolean hasPriority() {
    return need == Need.PRIORITY || need == Need.EXCLUSIVE;
  }

  long leaseNanos() {
    return leaseNanos;
  }

  /** Tells whether the attempt's turn is its own. */
  boolean isHolder() {
    return Turn.hasHolder(txn.turn) && Turn.holder(txn.turn) == id;
  }

  /** Gets the running attempt a held turn, with no other commit since it began, or aborts it. */
  void holdTurn() {
    long turn = txn.turn;
    if (txn.way == Way.READING) {
      standUp();
    } else if (txn.way != Way.ALONE) {
      long held = Turn.NONE;
      if (isHolder()) {
        held = gate.reclaim(turn) ? Turn.held(turn) : Turn.NONE;
      } else if (Turn.isLeased(turn) || txn.domain.line.isEmpty()) {
        held = gate.take(turn, applicant);
      }
      if (held == Turn.NONE) {
        need = Turn.isOpen(turn) ? Need.PRIORITY : need;
        throw txn.loseTurn();
      }
      txn.turn = held;
    }
    txn.snapshot.serve(false);
  }

  /**
   * No writer gets past a seat, so any free turn will do. One that is held waits for this reader.
   */
  private void standUp() {
    StackReserve.reserve();
    long held = Turn.NONE;
    for (long seen = gate.turn(); held == Turn.NONE && Turn.isFree(seen); seen = gate.turn()) {
      held = gate.take(seen, applicant);
    }
    habit.wrote();
    if (held == Turn.NONE) {
      throw txn.loseTurn();
    }
    leaveSeat();
    txn.moveTo(Way.ALONE, held);
  }

  /** Gives up the attempt's turn, if it still has one. */
  void leave() {
    long turn = txn.turn;
    if (seat != Seats.NONE) {
      leaveSeat();
      txn.undo.setOpen(true);
    } else if (isHolder() && (!Turn.isLeased(turn) || gate.reclaim(turn))) {
      gate.release(Turn.held(turn), governor.prefersEngine());
    }
    txn.turn = Turn.NONE;
    explicit = false;
  }

  private void leaveSeat() {
    gate.seats.leave(seat);
    seat = Seats.NONE;
  }

  /** Gives up whatever this may hold, after a stop at an unknown point. */
  void abandon() {
    gate.seats.leave(applicant);
    txn.domain.line.abandon();
    txn.turn = gate.turn();
    seat = Seats.NONE;
    if (isHolder()) {
      gate.settle(applicant);
    }
    leave();
    endAttempt();
  }

  /**
   * Precedes a call to outside code. That may block, so an attempt that runs alone makes it only on
   * a thread that has long been alone, and otherwise starts again in the engine.
   */
  void callsOutside(boolean alone, boolean canAffordToHide) {
    txn.makeHistory();
    if (alone
        && !(canAffordToHide
            && (observed
                || governor.servesDebugger()
                || (!hasPriority() && governor.isSettled() && !governor.isCrowded())))) {
      callsOutside = true;
      need = hasPriority() ? need : Need.ENGINE;
      throw txn.restart();
    }
    observed = true;
    callsOutside |= !alone;
    if (txn.way == Way.LOGGED) {
      governor.calledOutside();
      pin();
    }
  }

  boolean isTwin() {
    return !explicit;
  }

  /** Tells whether code outside the transaction may know that this attempt has run. */
  boolean isObserved() {
    return observed || explicit;
  }

  /** Keeps the open turn from being ended under this attempt, merely for speed. */
  void pin() {
    if (!pinned && governor.isEnabled()) {
      txn.makeHistory();
      governor.pin();
      pinned = true;
    }
  }

  /** Tells whether a logged attempt would do better to start again, now that threads take turns. */
  boolean shouldLeaveEngine() {
    return need == Need.NOTHING
        && !isObserved()
        && !pinned
        && !governor.prefersEngine()
        && !governor.isPinned();
  }

  /** Aborts the attempt, so that the next holds back no write. */
  AbortedError restartInPlace() {
    need = Need.EXCLUSIVE;
    return txn.restart();
  }

  /** Notes that the attempt spins, so that it should run where its writer can too. */
  void spins() {
    need = Need.ENGINE;
  }

  void retried(boolean lacksKeys) {
    losses = 0;
    need = lacksKeys ? Need.KEYS : Need.NOTHING;
    callsOutside &= lacksKeys;
  }

  /** Notes that the running attempt is being rolled back, and plans the next. */
  void lost(AbortCause cause) {
    boolean ownTurn = isHolder() || txn.asked;
    losses = (int) Math.min(Integer.MAX_VALUE, losses + 1L);
    long lostNanos =
        governor.isEnabled() && !ownTurn && txn.way == Way.LOGGED ? txn.polls.loopedNanos() : 0;
    if (lostNanos >= COSTLY_NANOS) {
      governor.lostLongAttempt();
      leaseNanos = Math.max(leaseNanos, Math.min(2 * lostNanos, EARNED_LEASE_NANOS));
    }
    if (!ownTurn || (cause != AbortCause.TURN && !hasPriority())) {
      boolean starves =
          (losses >= txn.domain.options.maxAttempts() || lostNanos >= COSTLY_NANOS)
              && !txn.domain.options.nonblocking();
      need = starves && !hasPriority() ? Need.PRIORITY : need;
    } else if (hasPriority() && !txn.asked && System.nanoTime() - prioritySince < leaseNanos) {
      need = Need.EXCLUSIVE; // No rival can have done that.
    } else {
      leaseNanos =
          hasPriority() || Way.isFirm(txn.way)
              ? Math.min(2 * leaseNanos, LONGEST_LEASE_NANOS)
              : leaseNanos;
      // A loop may be waiting for a writer, and then it should not have another turn of its own.
      need = hasPriority() && !txn.polls.hasRunLong() ? need : Need.ENGINE;
    }
  }

  void endAttempt() {
    observed = false;
    if (pinned) {
      pinned = false;
      governor.unpin();
    }
  }

  /** Forgets a transaction that is over. */
  void reset() {
    need = Need.NOTHING;
    losses = 0;
    leaseNanos = FIRST_LEASE_NANOS;
    callsOutside = false;
  }
}
