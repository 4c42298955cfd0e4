package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
import org.jspecify.annotations.Nullable;

/**
 * Looks after an attempt that loops. A poll stops one that is doomed or has been asked to leave.
 * About once a millisecond it also validates the attempt, hears from the governor, and has the
 * {@link SpinWatch} look at the loop.
 */
public final class Polls {
  private static final int EXPLICIT_READS = 1024;
  private static final long CHECK_NANOS = 1_000_000;
  private static final long CHECK_NANOS_PER_READ = 50;

  /** Loops with plain loads turn so fast that looking at the clock in each poll would show. */
  private static final int PLAIN_POLLS = 16;

  /** A logged attempt this old is worth more than a change of turn. */
  private static final long PIN_NANOS = 50_000_000;

  private static final long GRACE_NANOS = 10_000_000;

  private final Txn txn;
  private @Nullable SpinWatch watch;
  private boolean watching;
  private int explicitReads;
  private int plainPolls;
  private boolean wasAsked;
  private long askedAt;
  private long answeredAt;
  private boolean timed;
  private long start;
  private long nextCheck;
  private boolean ranLong;
  private boolean everRanLong;

  Polls(Txn txn) {
    this.txn = txn;
  }

  /** Called from long loops. A stateless one carries no local state that could end it. */
  public void poll(boolean stateless) {
    txn.checkAlive();
    if (txn.snapshot.isOutermost()) {
      return;
    }
    txn.checkTurn();
    if (txn.asked) {
      answer();
    }
    if (watching) {
      endWatch(stateless);
    }
    if (!Way.loadsPlainly(txn.way) || ++plainPolls % PLAIN_POLLS == 0) {
      checkIfDue(stateless);
    }
    if (txn.way == Way.LOGGED && txn.reads.distinctKeys() > txn.domain.budget) {
      txn.becomeFirm();
    }
  }

  /** Explicit code has no rewritten loops, so its reads poll. */
  public void countExplicitRead() {
    if (++explicitReads % EXPLICIT_READS == 0) {
      poll(false);
    }
  }

  /**
   * Serves a snapshot that has asked, or gives the turn up if a rival has and the attempt can be
   * run again. It first goes on for a moment, since the rival may only have waited for a thread
   * that the system had stopped.
   */
  public void answer() {
    txn.snapshot.serveIfDue();
    if (!Way.loadsPlainly(txn.way)
        || txn.way == Way.FINAL
        || txn.parent != null
        || txn.doom != null
        || !isRivalWaiting()) {
      txn.asked = false;
    } else if (!wasAsked || hasBeenStopped()) {
      txn.makeHistory();
      wasAsked = true;
      askedAt = System.nanoTime();
    } else if (System.nanoTime() - askedAt >= GRACE_NANOS) {
      ranLong = true;
      everRanLong = true;
      throw txn.loseTurn();
    }
  }

  /**
   * Tells whether a debugger has held the thread since it last looked, which is no sign of a loop.
   */
  private boolean hasBeenStopped() {
    long gap = System.nanoTime() - answeredAt;
    answeredAt += gap;
    return gap >= GRACE_NANOS && txn.domain.governor.servesDebugger();
  }

  /** A request may arrive just after the attempt that it was meant for has ended. */
  private boolean isRivalWaiting() {
    return txn.way == Way.READING ? Turn.hasHolder(txn.gate.turn()) : !txn.domain.line.isEmpty();
  }

  private void checkIfDue(boolean stateless) {
    long now = System.nanoTime();
    if (!timed) {
      txn.makeHistory();
      timed = true;
      start = now;
      nextCheck = now + CHECK_NANOS;
    } else if (now - nextCheck >= 0) {
      nextCheck = now + Math.max(CHECK_NANOS, CHECK_NANOS_PER_READ * txn.reads.size());
      ranLong = true;
      everRanLong = true;
      txn.checkCurrent();
      heedGovernor(now - start);
      if (stateless) {
        beginWatch();
      }
    }
  }

  private void heedGovernor(long ageNanos) {
    Governor governor = txn.domain.governor;
    governor.tick(txn.upkeep.threadId);
    txn.upkeep.tickSoon();
    if (txn.way != Way.LOGGED) {
      return;
    }
    if (txn.admission.shouldLeaveEngine()) {
      throw txn.restart();
    }
    if (txn.admission.isObserved()
        || (ageNanos >= PIN_NANOS && governor.isCrowded() && !governor.isOnTrial())) {
      txn.admission.pin();
    }
  }

  private void beginWatch() {
    if (watch == null) {
      watch = new SpinWatch(txn);
    }
    watch.begin();
    setWatching(true);
  }

  @SuppressWarnings("NullAway") // There is a watch while it watches.
  private void endWatch(boolean stateless) {
    setWatching(false);
    watch.end(stateless);
  }

  private void setWatching(boolean now) {
    watching = now;
    txn.setShortcuts();
  }

  boolean isWatching() {
    return watching;
  }

  @SuppressWarnings("NullAway") // There is a watch while it watches.
  void onRead(Object base, long address) {
    if (watching) {
      watch.onRead(base, address);
    }
  }

  void onEffect() {
    if (watching) {
      endWatch(false);
    }
  }

  /** Tells whether this attempt has looped for a millisecond or more. */
  boolean hasRunLong() {
    return ranLong;
  }

  /** Returns about how long this attempt has looped. */
  long loopedNanos() {
    return ranLong && timed ? System.nanoTime() - start : 0;
  }

  /** Tells whether any of the thread's attempts has. */
  boolean hasEverRunLong() {
    return everRanLong;
  }

  void endAttempt() {
    watching = false;
    wasAsked = false;
    timed = false;
    ranLong = false;
  }

  /** The watch outlives an attempt, since the parties to a barrier may keep aborting each other. */
  void reset() {
    if (watch != null) {
      watch = null;
    }
  }
}
