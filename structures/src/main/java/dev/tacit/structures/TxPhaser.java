package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Txn;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A barrier and a point-to-point signal in one, after Yan et al., <i>Hardware and Software
 * Tradeoffs for Task Synchronization on Manycore Architectures</i>. A phase is complete when every
 * party that can signal has signalled it or left.
 *
 * <pre>{@code
 * try (Party founder = new TxPhaser().founder()) {
 *   for (Task task : tasks) {
 *     Party party = founder.register(Mode.SIGNAL_WAIT);
 *     pool.execute(() -> task.run(party));   // calls party.next() after each step
 *   }
 * }
 * }</pre>
 *
 * <p>A signal in a transaction takes effect with its other writes. Waits compose as those of a
 * {@link TxQueue} do.
 */
public final class TxPhaser {
  private static final int DEFAULT_DEGREE = 8;

  /** What a party may do. {@link #SIGNAL_WAIT} is above the other two. */
  public enum Mode {
    /** Holds each phase back until it signals, and may run any number of phases ahead. */
    SIGNAL_ONLY,
    /** Waits for each phase in turn, and holds none back. */
    WAIT_ONLY,
    /** Signals each phase and then waits for it, as at a barrier. */
    SIGNAL_WAIT
  }

  /** One attempt at one transaction. */
  private record Attempt(Txn txn, long number) {
    static Attempt current() {
      Txn txn = Objects.requireNonNull(Txn.running());
      return new Attempt(txn, txn.attempt());
    }

    boolean isRunning() {
      return txn.isRunning(number);
    }
  }

  private final SignalTree tree;
  private final Party founder;

  /** Creates a phaser that gathers signals in groups of eight. */
  public TxPhaser() {
    this(DEFAULT_DEGREE);
  }

  /**
   * Creates a phaser that gathers signals in a tree of that degree. It is flat while it has no more
   * signalling parties than that.
   */
  public TxPhaser(int degree) {
    Stm.requireAgent();
    if (degree < 2) {
      throw new IllegalArgumentException("degree must be 2 or more, not " + degree);
    }
    tree = new SignalTree(degree);
    founder = new Party(Mode.SIGNAL_WAIT, 0, 0, null);
  }

  /** Returns the first party, in signal-wait mode. It must take part, or be closed. */
  public Party founder() {
    return founder;
  }

  /**
   * Returns the number of complete phases. Once no signalling party is left all are complete, and
   * this is {@link Long#MAX_VALUE}.
   */
  @Atomic
  public long completedPhases() {
    return tree.least();
  }

  /**
   * One task's registration. It is not tied to a thread. A call that its mode does not allow, or
   * that comes after {@link #close}, throws {@link IllegalStateException}.
   */
  public final class Party implements AutoCloseable {
    private final Mode mode;
    private final SignalTree.@Nullable Seat seat;
    private long signals;
    private long waits;
    private @Nullable Attempt signalledIn;
    private boolean closed;

    private Party(Mode mode, long signals, long waits, @Nullable Attempt signalledIn) {
      this.mode = mode;
      this.signals = signals;
      this.waits = waits;
      this.signalledIn = signalledIn;
      this.seat = mode == Mode.WAIT_ONLY ? null : tree.join(signals);
    }

    /** Returns what this party may do. */
    public Mode mode() {
      return mode;
    }

    /** Returns the number of phases that it has waited for or, if it cannot wait, signalled. */
    @Atomic
    public long phase() {
      return mode == Mode.SIGNAL_ONLY ? signals : waits;
    }

    /**
     * Registers a child, which has signalled and waited for all that this party has.
     *
     * @throws IllegalArgumentException unless the mode is this party's or below it
     */
    @Atomic
    public Party register(Mode childMode) {
      checkOpen();
      if (Objects.requireNonNull(childMode, "mode") != mode && mode != Mode.SIGNAL_WAIT) {
        throw new IllegalArgumentException(
            "A "
                + mode
                + " party cannot register a "
                + childMode
                + " one; ask a SIGNAL_WAIT party");
      }
      return new Party(childMode, signals, waits, signalledIn);
    }

    /** Signals the next phase, without waiting. A signal-wait party must wait between signals. */
    @Atomic
    public void signal() {
      checkOpen();
      if (seat == null) {
        throw new IllegalStateException("A WAIT_ONLY party cannot signal; call await or next");
      }
      if (mode == Mode.SIGNAL_WAIT) {
        if (signals > waits) {
          throw new IllegalStateException(
              "This party has signalled phase " + waits + " already; call await or next first");
        }
        signalledIn = Attempt.current();
      }
      tree.raise(seat, ++signals);
    }

    /**
     * Waits for the next phase to complete. A signal-wait party must have signalled it in an
     * earlier transaction.
     */
    public void await() throws InterruptedException {
      await(Waits.FOREVER, TimeUnit.NANOSECONDS);
    }

    /**
     * Acts as {@link #await()} with a time limit.
     *
     * @return false if the time ran out; the party's signal stands, and it may wait again
     */
    public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
      long nanos = unit.toNanos(timeout);
      return Boolean.TRUE.equals(Waits.interruptibly(nanos, () -> pass(nanos)));
    }

    /**
     * Signals, unless it has already, and then waits, as far as its mode allows each. These are two
     * transactions, so a signal-wait party cannot do both inside an enclosing one.
     */
    public void next() throws InterruptedException {
      Waits.unlessHeldUp(this::signalIfDue);
      if (mode != Mode.SIGNAL_ONLY) {
        await();
      }
    }

    /** Leaves the phaser, so that no phase waits for this party. A second call does nothing. */
    @Atomic
    @Override
    public void close() {
      if (!closed && seat != null) {
        tree.leave(seat);
      }
      closed = true;
    }

    @Atomic
    private void signalIfDue() {
      if (mode == Mode.SIGNAL_ONLY || (mode == Mode.SIGNAL_WAIT && signals == waits)) {
        signal();
      }
    }

    @Atomic
    private boolean pass(long waitNanos) {
      checkMayWait();
      if (tree.least() <= waits) {
        Waits.retry(waitNanos);
        return false;
      }
      waits++;
      return true;
    }

    private void checkMayWait() {
      checkOpen();
      if (mode == Mode.SIGNAL_ONLY) {
        throw new IllegalStateException("A SIGNAL_ONLY party cannot wait; call signal or next");
      }
      if (mode == Mode.SIGNAL_WAIT && signals == waits) {
        throw new IllegalStateException(
            "Phase "
                + waits
                + " cannot complete before this party signals it; call signal or next");
      }
      // The last to arrive could go on, but a mistake that fails only sometimes is worse.
      if (mode == Mode.SIGNAL_WAIT && signalledIn != null && signalledIn.isRunning()) {
        throw new IllegalStateException(
            "Cannot signal and wait for phase "
                + waits
                + " in one transaction, since nobody sees the signal before it commits."
                + " Signal in one transaction, and wait after it");
      }
    }

    private void checkOpen() {
      if (closed) {
        throw new IllegalStateException("This party has left its phaser; register another");
      }
    }
  }
}
