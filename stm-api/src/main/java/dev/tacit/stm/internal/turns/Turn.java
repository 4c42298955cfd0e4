package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.logs.WordLog;
import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time in which either all threads may run transactions, or one. An attempt belongs to
 * one turn, and is aborted when that ends. A turn never comes back to life.
 */
public final class Turn {
  /** A thread's transaction, as its rivals see it. They peek with no ordering. */
  public interface Holder {
    /** Returns a number that changes when an attempt ends. */
    long attempt();

    /** Tells whether an attempt is under way. */
    boolean isInAttempt();
  }

  public enum Kind {
    /** Any thread, through the engine. */
    OPEN,
    /** One thread, with no read log, for as long as the {@link Governor} finds that faster. */
    SOLO,
    /** One attempt that has lost too often, through the engine, until its lease runs out. */
    PRIORITY,
    /** One attempt that writes in place. Nobody else may end this turn. */
    EXCLUSIVE
  }

  private static final int LIVE = 0;
  private static final int WRITING = 1;
  private static final int ENDED = 2;
  private static final VarHandle STATE =
      Handles.field(MethodHandles.lookup(), Turn.class, "state", int.class);

  /** The turn of a thread that has had none. */
  public static final Turn NONE = open();

  static {
    NONE.end();
  }

  public final Kind kind;

  public final @Nullable Holder holder;
  final long since = System.nanoTime();

  /** How long others must let a priority turn last. */
  public final long leaseNanos;

  private volatile int state;

  public Turn(Kind kind, @Nullable Holder holder, long leaseNanos) {
    this.kind = kind;

    this.holder = holder;
    this.leaseNanos = leaseNanos;
  }

  public static Turn open() {
    return new Turn(Kind.OPEN, null, 0);
  }

  public boolean isLive() {
    return state == LIVE;
  }

  public boolean isOpen() {
    return holder == null && isLive();
  }

  public long age() {
    return System.nanoTime() - since;
  }

  /** Ends the turn, unless it has ended or its holder is writing back. */
  boolean end() {
    return STATE.compareAndSet(this, LIVE, ENDED);
  }

  /**
   * Commits a solo attempt, unless the turn has ended. The release that ends the write-back is read
   * by the CAS that ends the turn, so the next turn sees every store.
   */
  public boolean writeBack(WordLog writes) {
    if (!STATE.compareAndSet(this, LIVE, WRITING)) {
      return false;
    }
    Step.WRITE_BACK.reach();
    writes.writeBack();
    STATE.setRelease(this, LIVE);
    return true;
  }
}
