package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.platform.Locks;
import dev.tacit.stm.internal.platform.Warnings;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One waiter's view of a turn that lasts: for how long, and what its holder's thread is doing. */
public final class Stall {
  /** A look at another thread stops it, so each comes twice as late as the last, up to a limit. */
  static final long FIRST_LOOK_NANOS = 20_000_000;

  private static final long LONGEST_GAP_NANOS = 1_000_000_000;
  private static final long WARNING_NANOS = 10_000_000_000L;

  /** The latest turn that a warning was about. */
  private static final AtomicLong WARNED = new AtomicLong(Turn.NONE);

  /** When any waiter last looked at a holder's stack. What one finds frees them all. */
  private static final AtomicLong STACK_SEEN = new AtomicLong(System.nanoTime());

  private final Gate gate;

  private long turn;
  private long since = System.nanoTime();
  private long nextLook = FIRST_LOOK_NANOS;
  private boolean isNew = true;

  /** The holder, as of the latest {@link #isEndless}. */
  private @Nullable Holder holder;

  /** The holder's thread, while a look at it is due. */
  private @Nullable Thread suspect;

  Stall(Gate gate, long turn) {
    this.gate = gate;
    this.turn = Turn.held(turn);
  }

  /** Tells whether this is the turn that the waiter saw before it last slept. */
  boolean continuesIn(long seen) {
    if (Turn.held(seen) != turn) {
      turn = Turn.held(seen);
      since = System.nanoTime();
      nextLook = FIRST_LOOK_NANOS;
      isNew = true;
    }
    boolean continues = !isNew;
    isNew = false;
    return continues;
  }

  /** Returns for how long the waiter has seen this turn. */
  public long nanos() {
    return System.nanoTime() - since;
  }

  /** Tells whether the holder will never go on: its thread has ended, or is ending the JVM. */
  boolean isEndless(Holder holder) {
    this.holder = holder;
    suspect = null;
    if (nanos() < nextLook) {
      return false;
    }
    nextLook += Math.min(nextLook, LONGEST_GAP_NANOS);
    Thread thread = holder.thread();
    suspect = thread;
    return thread == null
        || !thread.isAlive()
        || (holder.isFirm() && isStackDue() && isExiting(thread));
  }

  private static boolean isStackDue() {
    long seen = STACK_SEEN.get();
    long now = System.nanoTime();
    return now - seen >= FIRST_LOOK_NANOS && STACK_SEEN.compareAndSet(seen, now);
  }

  private static boolean isExiting(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (frame.getClassName().equals("java.lang.Shutdown")
          && frame.getMethodName().equals("exit")) {
        return true;
      }
    }
    return false;
  }

  /**
   * Throws if the irrevocable holder waits for the calling thread. A monitor that the caller lends
   * does not count.
   */
  public void checkForDeadlock(@Nullable Object lent) {
    String lock = suspect == null ? null : Locks.awaitedFromCaller(suspect, lent);
    // The look is slow, and may have found the thread after its transaction. It cannot move now.
    if (lock != null && Turn.held(gate.turn()) == turn && holder != null && holder.isFirm()) {
      throw new IllegalStateException(
          "Deadlock: "
              + nameOf(Thread.currentThread())
              + " cannot start a transaction until "
              + describeHolder()
              + " ends, and that waits for it, at "
              + lock
              + ". This transaction has not run. Start it with no lock held, or move the other's"
              + " call to Stm.afterCommit"
              + holdersStack());
    }
  }

  /** Warns of an irrevocable holder that takes long, once among all its waiters. */
  public void warnIfLong() {
    if (nanos() >= WARNING_NANOS && WARNED.getAndSet(turn) != turn) {
      Warnings.warn(
          describeHolder()
              + " has held up all others for 10 s. If it waits for a thread or lock that needs a"
              + " transaction to finish, that is a deadlock: move the wait to Stm.afterCommit"
              + holdersStack());
    }
  }

  /** Returns who has the turn. */
  public @Nullable Holder holder() {
    return holder;
  }

  /** Names the holder in a message. */
  public String describeHolder() {
    Thread thread = holdersThread();
    return "the irrevocable transaction of "
        + (thread == null ? "a thread that has ended" : nameOf(thread));
  }

  /** Returns the lines that end a message about the holder. */
  public String holdersStack() {
    Thread thread = holdersThread();
    if (thread == null) {
      return "";
    }
    StringBuilder text = new StringBuilder("\n").append(nameOf(thread)).append(" is");
    for (StackTraceElement frame : thread.getStackTrace()) {
      text.append("\n\tat ").append(frame);
    }
    return text.toString();
  }

  private @Nullable Thread holdersThread() {
    return holder == null ? null : holder.thread();
  }

  /** A virtual thread has no name unless it is given one. */
  private static String nameOf(Thread thread) {
    String name = thread.getName();
    return name.isEmpty() ? "thread #" + CurrentThread.idOf(thread) : "thread \"" + name + '"';
  }
}
