package dev.tacit.stm.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time in which either all threads may run transactions, or one. An attempt belongs to
 * one turn, and is aborted when that ends. A turn never comes back to life.
 */
final class Turn {
  enum Kind {
    /** Any thread, through the engine. */
    OPEN(HeapView.LOGGED),
    /** One thread, with no read log, for as long as the {@link Governor} finds that faster. */
    SOLO(HeapView.SOLO),
    /** One attempt that has lost too often, through the engine, until its lease runs out. */
    PRIORITY(HeapView.LOGGED),
    /** One attempt that writes in place. Nobody else may end this turn. */
    EXCLUSIVE(HeapView.IN_PLACE);

    private final int mode;

    Kind(int mode) {
      this.mode = mode;
    }
  }

  private static final int LIVE = 0;
  private static final int WRITING = 1;
  private static final int ENDED = 2;
  private static final VarHandle STATE =
      Handles.field(MethodHandles.lookup(), Turn.class, "state", int.class);

  /** The turn of a thread that has had none. */
  static final Turn NONE = open();

  static {
    NONE.end();
  }

  final Kind kind;
  final int mode;
  final @Nullable Txn holder;
  final long since = System.nanoTime();

  /** How long others must let a priority turn last. */
  final long leaseNanos;

  private volatile int state;

  Turn(Kind kind, @Nullable Txn holder, long leaseNanos) {
    this.kind = kind;
    this.mode = kind.mode;
    this.holder = holder;
    this.leaseNanos = leaseNanos;
  }

  static Turn open() {
    return new Turn(Kind.OPEN, null, 0);
  }

  boolean isLive() {
    return state == LIVE;
  }

  boolean isOpen() {
    return holder == null && isLive();
  }

  long age() {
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
  boolean writeBack(WordLog writes) {
    if (!STATE.compareAndSet(this, LIVE, WRITING)) {
      return false;
    }
    Step.WRITE_BACK.reach();
    writes.writeBack();
    STATE.setRelease(this, LIVE);
    return true;
  }
}
