package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.Engine.Turns;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides whether transactions go through the engine, or take the heap one at a time.
 *
 * <p>Running alone costs a fraction of what the engine's logs do, so that is where a JVM starts. It
 * moves to the engine at once for a body that would hold others up. Otherwise it moves only on
 * evidence, and a trial then says whether the move has paid:
 *
 * <ul>
 *   <li>to the engine, when threads have long been waiting for each other, and write little enough;
 *   <li>from it, when they conflict or have slowed down. It takes no trial for a lone thread to
 *       leave, nor once the bodies that needed the engine have gone.
 * </ul>
 *
 * Time passes in windows, which any thread that {@linkplain #tick ticks} may close. Each move that
 * is taken back makes the next one rarer.
 */
public final class Governor {
  /** What the governor measures by. */
  public interface Measures {
    long nanoTime();

    long commits();

    long conflicts();

    int processors();
  }

  /** Ticks for a thread that is not running a transaction. */
  static final long NOBODY = 0;

  private static final long WINDOW_NANOS = 20_000_000;
  private static final long SETTLING_NANOS = 10_000_000;
  private static final long FIRST_INTERVAL_NANOS = 250_000_000;
  private static final long LONGEST_INTERVAL_NANOS = 8_000_000_000L;

  /** A trial lasts for at least this many transactions, and takes at most this share of time. */
  private static final int TRIAL_COMMITS = 16;

  private static final int TRIAL_SHARE = 16;

  /**
   * With fewer processors than this, the engine can gain less, and its code is compiled at the
   * program's expense.
   */
  private static final int MANY_PROCESSORS = 8;

  /** How long a trial waits for new code to be compiled, given many processors. */
  private static final long WARMING_NANOS = 250_000_000;

  // What the engine takes at the least, for a commit and for a word that it writes.
  private static final long COMMIT_NANOS = 100;
  private static final long WORD_NANOS = 40;

  /**
   * So much of each transaction is taken to be reads, which the engine makes three times as slow.
   */
  private static final long READING_NANOS = 1_000;

  /** The engine takes more processor time, so it must win by this factor. */
  private static final double MARGIN = 1.1;

  private static final double CONFLICTS_PER_COMMIT = 0.05;

  private enum Phase {
    STEADY,
    SETTLING,
    ON_TRIAL
  }

  private final Turns policy;
  private final Measures measures;
  private final AtomicLong waitedNanos = new AtomicLong();
  private final AtomicLong writtenWords = new AtomicLong();
  private final AtomicInteger pins = new AtomicInteger();
  private final AtomicBoolean deciding = new AtomicBoolean();

  private volatile boolean engine;
  private volatile boolean debugger;
  private volatile boolean settled;
  private volatile boolean crowded;
  private volatile Phase phase = Phase.STEADY;
  private volatile long windowEnd;

  // What has happened in this window.
  private volatile long lastThread;
  private volatile boolean sawRival;
  private volatile boolean sawOutsideCall;
  private volatile boolean sawLinking;
  private volatile boolean sawStall;
  private volatile boolean sawLongLoss;

  // Guarded by `deciding`.
  private long windowStart;
  private long commitsAtStart;
  private long conflictsAtStart;
  private long evidenceNanos;
  private long intervalNanos = FIRST_INTERVAL_NANOS;
  private long holdOffNanos;
  private long holdOffEnd;
  private long triedNanos;
  private boolean hasTried;
  private boolean isCold;
  private double rate;
  private double rateAlone;

  public Governor(Turns policy, Measures measures) {
    this.policy = policy;
    this.measures = measures;
    this.engine = policy == Turns.NEVER;
    this.windowStart = measures.nanoTime();
    this.holdOffEnd = windowStart;
    this.windowEnd = windowStart + WINDOW_NANOS;
  }

  public boolean isEnabled() {
    return policy != Turns.NEVER;
  }

  public boolean prefersEngine() {
    return engine;
  }

  /** Tells whether the engine has been left on evidence, and not merely never used. */
  public boolean isSettled() {
    return settled;
  }

  /** Tells whether more than one thread has lately run transactions. */
  public boolean isCrowded() {
    return crowded || sawRival;
  }

  public boolean isOnTrial() {
    return phase != Phase.STEADY;
  }

  /**
   * Keeps out of the engine all but the attempts that need it, since no breakpoint is hit there.
   */
  public void serveDebugger() {
    debugger = true;
    settled = true;
  }

  public boolean servesDebugger() {
    return debugger;
  }

  /** Moves to the engine, for a body that must not hold others up. */
  public void needEngine() {
    if (!engine && !debugger) {
      sawStall = true;
      engine = true;
    }
  }

  /** Keeps the open turn from being ended for speed, since that would abort a long attempt. */
  public void pin() {
    pins.incrementAndGet();
  }

  public void unpin() {
    pins.decrementAndGet();
  }

  public boolean isPinned() {
    return pins.get() > 0;
  }

  /** Hears of a call to code that runs outside its transaction, and may block. */
  public void calledOutside() {
    if (!sawOutsideCall) {
      sawOutsideCall = true;
    }
  }

  /**
   * Hears that a long attempt has lost to another, so that the engine does not suit such bodies.
   */
  public void lostLongAttempt() {
    sawLongLoss = true;
  }

  /** Hears that code had to be generated, which says nothing of its speed. */
  public void linked() {
    sawLinking = true;
  }

  void metRival() {
    if (!sawRival) {
      sawRival = true;
    }
    if (policy == Turns.WHEN_ALONE) {
      needEngine();
    }
  }

  void waited(long nanos) {
    waitedNanos.addAndGet(nanos);
  }

  /** Hears how many words a thread has written in place, since it last said. */
  public void wrote(long words) {
    if (words != 0) {
      writtenWords.addAndGet(words);
    }
  }

  /** Hears from a thread about once a millisecond, and returns the time. */
  public long tick(long thread) {
    if (thread != NOBODY && lastThread != thread && !sawRival) {
      sawRival = lastThread != NOBODY;
      lastThread = thread;
    }
    long now = measures.nanoTime();
    if (now - windowEnd >= 0 && isEnabled() && !debugger && deciding.compareAndSet(false, true)) {
      try {
        if (now - windowEnd >= 0) {
          closeWindow(now);
        }
      } finally {
        deciding.set(false);
      }
    }
    return now;
  }

  private void closeWindow(long now) {
    long nanos = Math.max(1, now - windowStart);
    long commits = measures.commits() - commitsAtStart;
    long conflicts = measures.conflicts() - conflictsAtStart;
    long words = writtenWords.getAndSet(0);
    boolean contended = 4 * waitedNanos.getAndSet(0) > nanos;
    crowded = sawRival;
    if (sawStall) {
      takeBack(now);
    } else if (phase == Phase.STEADY) {
      double weight = rate == 0 ? 1 : Math.min(1, Math.max(0.25, (double) nanos / intervalNanos));
      rate += weight * ((double) commits / nanos - rate);
      if (engine) {
        considerLeaving(now, nanos, conflicts > CONFLICTS_PER_COMMIT * commits);
      } else if (contended && !engineMightWin(nanos, commits, words)) {
        // Code that has yet to be compiled is slow enough to look as if it might.
        evidenceNanos = Math.max(0, evidenceNanos - nanos);
      } else if (contended && !sawLinking) {
        gatherEvidence(nanos);
      }
    } else {
      triedNanos = Math.min(triedNanos + nanos, warmingNanos()); // It may have lain idle.
      isCold |= sawLinking;
      double trialRate = (double) commits / nanos;
      if (phase == Phase.SETTLING || deservesMoreTime(trialRate)) {
        phase = Phase.ON_TRIAL;
      } else {
        judge(trialRate);
      }
    }
    sawStall = false;
    sawLongLoss = false;
    sawRival = false;
    sawOutsideCall = false;
    sawLinking = false;
    windowStart = now;
    commitsAtStart += commits;
    conflictsAtStart += conflicts;
    windowEnd =
        now
            + (phase == Phase.STEADY
                ? WINDOW_NANOS
                : phase == Phase.SETTLING ? SETTLING_NANOS : trialNanos());
  }

  /** Notes that running alone did not suit some body. */
  private void takeBack(long now) {
    engine = true;
    boolean isRepeat = settled && now - holdOffEnd < LONGEST_INTERVAL_NANOS;
    holdOffNanos =
        isRepeat ? Math.min(Math.max(WINDOW_NANOS, 4 * holdOffNanos), LONGEST_INTERVAL_NANOS) : 0;
    holdOffEnd = now + holdOffNanos;
    intervalNanos = Math.max(FIRST_INTERVAL_NANOS, holdOffNanos);
    phase = Phase.STEADY;
    evidenceNanos = 0;
    triedNanos = 0;
    rate = 0;
    rateAlone = 0;
  }

  private void considerLeaving(long now, long nanos, boolean conflicting) {
    if (now - holdOffEnd < 0 || (isPinned() && crowded)) {
      return;
    }
    boolean mayLeave = policy == Turns.WHEN_FASTER && !sawOutsideCall;
    evidenceNanos += mayLeave && rateAlone == 0 ? nanos : 0;
    if (!crowded
        || (mayLeave && rateAlone == 0 && (sawLongLoss || evidenceNanos >= intervalNanos))) {
      settled = true;
      engine = false;
      rate = 0;
      evidenceNanos = 0;
    } else if (mayLeave && rateAlone != 0 && (conflicting || rate < MARGIN * rateAlone)) {
      gatherEvidence(nanos);
    }
  }

  /** Tells whether all processors together could make up for what the engine would cost. */
  private boolean engineMightWin(long nanos, long commits, long words) {
    long forReads = 2 * Math.min(nanos, commits * READING_NANOS);
    return measures.processors() * nanos
        > MARGIN * (nanos + forReads + commits * COMMIT_NANOS + words * WORD_NANOS);
  }

  private void gatherEvidence(long nanos) {
    evidenceNanos += nanos;
    if (policy == Turns.WHEN_FASTER && evidenceNanos >= evidenceNeeded()) {
      evidenceNanos = 0;
      settled |= engine;
      triedNanos = 0;
      isCold = !hasTried;
      hasTried = true;
      engine = !engine;
      phase = Phase.SETTLING;
    }
  }

  private long evidenceNeeded() {
    int patience = engine ? 1 : hasTried ? scarcity() : scarcity() * scarcity();
    return Math.max(
        intervalNanos * patience, TRIAL_SHARE * Math.max(trialNanos() - WINDOW_NANOS, triedNanos));
  }

  private long warmingNanos() {
    return WARMING_NANOS * scarcity();
  }

  private int scarcity() {
    return Math.max(1, MANY_PROCESSORS / measures.processors());
  }

  /** Code that has just been generated would lose any trial, so it has time to be compiled. */
  private boolean deservesMoreTime(double trialRate) {
    return engine && isCold && trialRate <= MARGIN * rate && triedNanos < warmingNanos();
  }

  private long trialNanos() {
    return (long) Math.min(LONGEST_INTERVAL_NANOS, Math.max(WINDOW_NANOS, TRIAL_COMMITS / rate));
  }

  private void judge(double trialRate) {
    double rateTogether = engine ? trialRate : rate;
    rateAlone = engine ? rate : trialRate;
    boolean engineWins = rateTogether > MARGIN * rateAlone;
    intervalNanos =
        engineWins == engine
            ? FIRST_INTERVAL_NANOS
            : Math.min(2 * intervalNanos, LONGEST_INTERVAL_NANOS);
    triedNanos = engineWins == engine ? 0 : triedNanos;
    rate = engineWins ? rateTogether : rateAlone;
    engine = engineWins;
    evidenceNanos = 0;
    phase = Phase.STEADY;
  }
}
