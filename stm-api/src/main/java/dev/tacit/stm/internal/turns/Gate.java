package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.waiting.Monitors;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Holds the current {@link Turn}. While that is open, passing the gate costs two loads and no
 * shared write.
 *
 * <p>A turn changes in three steps: a CAS ends the old one, which aborts its attempts; the commits
 * under way are drained; the new one is published. So no store of one turn lands in the next.
 *
 * <p>Threads that cannot run in the current turn queue at the <em>door</em>, a fair lock. Only the
 * first watches the turn, and takes it when it is over or has lasted long enough. Nobody waits for
 * a body to notice that, so a stalled body delays others by one slice or lease at most.
 */
public final class Gate {
  /** A transaction that waits for a turn. */
  public interface Applicant {
    /** Returns the kind of turn that it wants now. */
    Turn.Kind wantedKind();

    /** Makes a turn for it to hold. */
    Turn newTurn(Turn.Kind kind);
  }

  /** A solo turn lasts for this share of a round, within these limits, while others queue. */
  private static final long ROUND_NANOS = 32_000_000;

  private static final long MIN_SLICE_NANOS = 1_000_000;
  private static final long MAX_SLICE_NANOS = 2_000_000;

  /** A solo holder that starts nothing for this long has left. */
  private static final long IDLE_NANOS = 1_500;

  /** A new holder looks idle for a while, as it is busy waking the next in the queue. */
  private static final long STARTING_NANOS = 50_000;

  /** A holder leaves without a word, so it is looked at again when its turn is a quarter older. */
  private static final int LOOKS_PER_AGE = 4;

  private static final long STUCK_NANOS = 10_000_000_000L;
  private static final long POLL_NANOS = 200_000;
  private static final long MONITOR_NANOS = 1_000_000;
  private static final long FOREVER = Long.MAX_VALUE;

  private final CommitSlots slots;
  private final boolean nonblocking;
  private final ReentrantLock door = new ReentrantLock(true);
  private volatile Turn current = Turn.open();

  /** The thread that holds the door. */
  private volatile @Nullable Thread first;

  private volatile boolean warnedOfStuckTurn;

  public Gate(CommitSlots slots, boolean nonblocking) {
    this.slots = slots;
    this.nonblocking = nonblocking;
  }

  public Turn current() {
    return current;
  }

  /**
   * Waits for a turn of the kind that the applicant wants.
   *
   * @param monitor one that the applicant's method holds. An irrevocable transaction may need it,
   *     so the applicant leaves the queue at growing intervals, to let go of it if that is safe.
   */
  public Turn enter(Applicant applicant, @Nullable Object monitor) {
    Turn turn = null;
    for (long patience = MONITOR_NANOS; turn == null; patience *= 2) {
      turn = queue(applicant, monitor == null ? FOREVER : patience);
      if (turn == null && monitor != null) {
        lend(monitor);
      }
    }
    return turn;
  }

  private void lend(Object monitor) {
    Turn blocker = current;
    if (blocker.kind == Turn.Kind.EXCLUSIVE && Monitors.isHeldOnlyByInnermostMethod(monitor)) {
      while (blocker.isLive()) {
        Monitors.letGo(monitor, MONITOR_NANOS);
      }
    }
  }

  private @Nullable Turn queue(Applicant applicant, long patience) {
    long deadline = System.nanoTime() + patience;
    if (nonblocking) {
      return await(applicant, deadline); // A thread frozen at the door would block the others.
    }
    if (!lockDoor(patience)) {
      return null;
    }
    try {
      first = Thread.currentThread();
      return await(applicant, deadline);
    } finally {
      first = null;
      door.unlock();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller has the try.
  private boolean lockDoor(long patience) {
    if (patience == FOREVER) {
      door.lock();
      return true;
    }
    boolean interrupted = Thread.interrupted();
    try {
      return door.tryLock(patience, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private @Nullable Turn await(Applicant applicant, long deadline) {
    for (int round = 0; ; round++) {
      Turn turn = current;
      Turn.Kind wanted = applicant.wantedKind();
      if (!turn.isLive()) {
        Step.AWAIT_TURN.reach();
        Pause.round(round);
        continue;
      }
      if (wanted == Turn.Kind.OPEN && turn.holder == null) {
        return turn;
      }
      long remaining = remainingNanos(turn, wanted);
      if (remaining <= 0) {
        Turn next = applicant.newTurn(wanted);
        if (replace(turn, next)) {
          return next;
        }
      } else {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return null;
        }
        Step.AWAIT_TURN.reach();
        Pause.park(Math.min(Math.min(remaining, left), nonblocking ? POLL_NANOS : FOREVER));
      }
    }
  }

  /** Returns how much longer an applicant must leave the turn alone, at least. */
  private long remainingNanos(Turn turn, Turn.Kind wanted) {
    Turn.Holder holder = turn.holder;
    if (holder == null) {
      return 0;
    }
    if (turn.kind == Turn.Kind.PRIORITY) {
      return turn.leaseNanos - turn.age();
    }
    if (turn.kind == Turn.Kind.EXCLUSIVE) {
      warnIfStuck(turn);
      return STUCK_NANOS;
    }
    long age = turn.age();
    if (wanted != Turn.Kind.SOLO || age >= MAX_SLICE_NANOS) {
      return 0;
    }
    if (age < STARTING_NANOS) {
      return STARTING_NANOS - age;
    }
    if (isIdle(holder)) {
      return 0;
    }
    long share = ROUND_NANOS / (door.getQueueLength() + 1);
    long slice = Math.max(MIN_SLICE_NANOS, Math.min(share, MAX_SLICE_NANOS));
    return Math.min(slice - age, age / LOOKS_PER_AGE);
  }

  /** Peeks at another thread's plain fields. A wrong answer costs time, and nothing else. */
  private static boolean isIdle(Turn.Holder holder) {
    long attempt = holder.attempt();
    long end = System.nanoTime() + IDLE_NANOS;
    do {
      VarHandle.acquireFence();
      if (holder.isInAttempt() || holder.attempt() != attempt) {
        return false;
      }
    } while (System.nanoTime() - end < 0);
    return true;
  }

  private void warnIfStuck(Turn turn) {
    if (turn.age() >= STUCK_NANOS && !warnedOfStuckTurn) {
      warnedOfStuckTurn = true;
      Warnings.warn(
          "an irrevocable transaction has held up all others for 10 s. If it waits for a thread or"
              + " lock that needs a transaction to finish, that is a deadlock: move the wait to"
              + " Stm.afterCommit");
    }
  }

  /** Tells whether a thread may take the turn from inside an attempt without jumping the queue. */
  public boolean isQueueEmpty() {
    return !door.isLocked() && !door.hasQueuedThreads();
  }

  public boolean mayHaveWaiters() {
    return nonblocking || !isQueueEmpty();
  }

  /** Puts the next turn in place of the old, unless someone else has ended that. */
  public boolean replace(Turn old, Turn next) {
    if (!old.end()) {
      return false;
    }
    try {
      Step.CHANGE_TURN.reach();
      slots.drain();
    } finally {
      current = next;
    }
    return true;
  }

  /** Gives up a turn for an open one, unless it has been taken already. */
  public boolean reopen(Turn held, Turn open) {
    boolean replaced = replace(held, open);
    LockSupport.unpark(first);
    return replaced;
  }
}
