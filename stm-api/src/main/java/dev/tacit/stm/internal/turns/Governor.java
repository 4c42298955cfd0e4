package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.Engine.Turns;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Decides whether threads run together or take solo turns, by measuring both.
 *
 * <p>Short transactions that conflict, or merely share cache lines, often commit faster one thread
 * at a time, and a thread that runs alone needs no read log. Threads report their commits in
 * batches. Now and then the governor tries the other regime for one window, and keeps the faster.
 * The change itself takes time when threads outnumber processors, so a trial first lets it settle.
 * Each trial that changes nothing makes the next one rarer, unless the winner slows to half its
 * speed or to below the loser's. A lone thread needs no trial.
 */
public final class Governor {
  /** Threads report their commits in batches of this many. */
  public static final int BATCH = 512;

  private static final long WINDOW_NANOS = 8_000_000;
  private static final long SETTLING_NANOS = 4_000_000;
  private static final long OVERDUE_NANOS = 100_000_000;
  private static final int MIN_INTERVAL = 2;
  private static final int MAX_INTERVAL = 256;

  /** Turns make threads wait, so they must win by this factor. */
  private static final double MARGIN = 1.1;

  /**
   * A pause in the program lowers a window's rate, and is no fault of the regime. So the incumbent
   * is rated by its best window, which fades by this factor with each later one.
   */
  private static final double MEMORY = 0.9;

  /** In commits a nanosecond. Slower transactions are too long or too rare to share turns. */
  private static final double MIN_RATE = 5e-6;

  private enum Phase {
    STEADY,
    SETTLING,
    ON_TRIAL
  }

  private final Turns policy;
  private final AtomicLong commits = new AtomicLong();
  private final ReentrantLock deciding = new ReentrantLock();
  private volatile boolean turns;
  private volatile long lastReporter;
  private volatile boolean crowded;
  private volatile long windowEnd;

  // Guarded by `deciding`.
  private long windowStart;
  private Phase phase = Phase.STEADY;
  private double incumbentRate;
  private double retrialRate;
  private int interval = MIN_INTERVAL;
  private int windowsToTrial;

  public Governor(Turns policy, long now) {
    this.policy = policy;
    this.windowStart = now;
    this.windowEnd = now;
  }

  public boolean isEnabled() {
    return policy != Turns.NEVER;
  }

  public boolean prefersTurns() {
    return turns;
  }

  /** Hears of a thread's commits. If the last one was long, a full batch may be far off. */
  public void record(long threadId, long newCommits, boolean wasLong, long now) {
    if (lastReporter != threadId) {
      crowded = lastReporter != 0;
      lastReporter = threadId;
    }
    long total = newCommits == 0 ? commits.get() : commits.addAndGet(newCommits);
    boolean enough = total >= Governor.BATCH || (wasLong && now - windowEnd >= OVERDUE_NANOS);
    if (enough && now - windowEnd >= 0 && deciding.tryLock()) {
      try {
        closeWindow(now);
      } finally {
        deciding.unlock();
      }
    }
  }

  /** Ends turns for a while, because they do not suit some transaction. */
  public void giveUp() {
    if (turns) {
      deciding.lock();
      try {
        retrialRate = 0;
        decide(false, false);
      } finally {
        deciding.unlock();
      }
    }
  }

  private void closeWindow(long now) {
    if (now - windowEnd < 0) {
      return;
    }
    double rate = (double) commits.getAndSet(0) / Math.max(1, now - windowStart);
    boolean alone = !crowded;
    crowded = false;
    switch (phase) {
      case STEADY -> observe(rate, alone);
      case SETTLING -> phase = Phase.ON_TRIAL;
      case ON_TRIAL -> judge(rate);
    }
    windowStart = now;
    windowEnd = now + (phase == Phase.SETTLING ? SETTLING_NANOS : WINDOW_NANOS);
  }

  private void observe(double rate, boolean alone) {
    incumbentRate = Math.max(rate, MEMORY * incumbentRate);
    if (incumbentRate < retrialRate) {
      interval = MIN_INTERVAL;
      windowsToTrial = 0;
    }
    windowsToTrial = Math.max(0, windowsToTrial - 1);
    if (alone) {
      turns = turns || windowsToTrial == 0;
    } else if (rate < MIN_RATE || policy == Turns.WHEN_ALONE) {
      if (turns) {
        decide(false, true);
      }
    } else if (windowsToTrial == 0) {
      turns = !turns;
      phase = Phase.SETTLING;
    }
  }

  private void judge(double rate) {
    double inTurns = turns ? rate : incumbentRate;
    double together = turns ? incumbentRate : rate;
    boolean turnsWin = inTurns > MARGIN * together;
    retrialRate = Math.max(Math.min(inTurns, together) / MARGIN, Math.max(inTurns, together) / 2);
    decide(turnsWin, turnsWin == turns);
    incumbentRate = turnsWin ? inTurns : together;
  }

  private void decide(boolean takeTurns, boolean isNews) {
    turns = takeTurns;
    phase = Phase.STEADY;
    incumbentRate = 0;
    interval = isNews ? MIN_INTERVAL : Math.min(4 * interval, MAX_INTERVAL);
    windowsToTrial = interval;
  }
}
