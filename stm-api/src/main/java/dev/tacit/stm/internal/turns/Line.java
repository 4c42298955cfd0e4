package dev.tacit.stm.internal.turns;

import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Where threads wait for a turn. It has three aims, in this order.
 *
 * <ol>
 *   <li><b>Nobody depends on another waiter.</b> Each sleeps with a time limit and then looks for
 *       itself, so one that is frozen, or is a virtual thread with no carrier, blocks no other.
 *   <li><b>A light thread gets in at once.</b> It <em>claims</em> the next turn and spins. That
 *       takes {@link Credit}.
 *   <li><b>Busy threads take long turns,</b> since moving the data between processors costs more
 *       than a short transaction. One with no credit queues, and the first in the queue claims the
 *       turn once a slice has passed. It does not wait for that if the gate is idle.
 * </ol>
 *
 * A holder that outstays its lease is asked to leave, or is evicted if it is away.
 */
public final class Line {
  /** A transaction that waits for a turn. */
  public interface Applicant extends Holder {
    /** Tells whether it would now run in an open turn. */
    boolean acceptsOpenTurn();

    /** Called as a wait begins. */
    Credit.Standing standing(long now);

    /** Called as that wait ends. */
    void waited(long nanos);

    /** Called now and then while it waits behind a firm holder. It may throw to give up. */
    void checkPatience(Stall stall);
  }

  private static final long CLAIM_SPIN_NANOS = 20_000;
  private static final long LOOK_NANOS = 2_000;

  /** A turn that stays free for this long is not just between two of a busy thread's. */
  private static final long IDLE_NANOS = 1_000;

  private static final long SLICE_NANOS = 1_000_000;

  /**
   * How much longer a slice lasts while only busy threads wait. A change of holder costs 0.2 ms.
   */
  private static final long OVERTIME_NANOS = 3_000_000;

  private static final long FIRST_NAP_NANOS = 200_000;
  private static final long LONGEST_NAP_NANOS = 50_000_000;

  /** So that a crowd's looks leave the processors to the holder, which may need a carrier. */
  private static final long NAP_PER_WAITER_NANOS = 100_000;

  private static final VarHandle CLAIMANT =
      Handles.field(MethodHandles.lookup(), Gate.class, "claimant", Thread.class);

  private final Gate gate;
  private final Governor governor;
  private final Queue<Thread> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queued = new AtomicInteger();
  private final AtomicInteger lightOnesQueued = new AtomicInteger();
  private volatile long sliceEnd = System.nanoTime();

  public Line(Gate gate, Governor governor) {
    this.gate = gate;
    this.governor = governor;
  }

  /** Returns a turn that the applicant holds, or an open one if it accepts that. */
  public long enter(Applicant applicant) {
    long seen = gate.turn();
    long turn = gate.claimant == null && queue.isEmpty() ? tryEnter(applicant, seen) : Turn.NONE;
    if (turn != Turn.NONE) {
      return turn;
    }
    long start = System.nanoTime();
    governor.metRival();
    try {
      Credit.Standing standing = applicant.standing(start);
      boolean claims = standing != Credit.Standing.SPENT && claim();
      turn = spin(applicant, claims, claims ? CLAIM_SPIN_NANOS : LOOK_NANOS);
      return turn != Turn.NONE ? turn : queue(applicant, standing == Credit.Standing.LIGHT);
    } finally {
      dropClaim();
      long nanos = System.nanoTime() - start;
      governor.waited(nanos);
      applicant.waited(nanos);
    }
  }

  /**
   * Waits, with no place in the line, until the turn has no writes in place or its holder has done
   * what it is asked. A holder that cannot answer is treated as by any other waiter.
   */
  public void awaitAnswer(Applicant applicant, BooleanSupplier isAnswered) {
    Stall stall = null;
    for (int round = 0; ; round++) {
      long seen = gate.turn();
      if (!Turn.mayBeWrittenIn(seen) || isAnswered.getAsBoolean()) {
        return;
      }
      Holder holder = round < Pause.SPINS ? null : gate.holderOf(seen);
      if (holder != null) {
        holder.askToLeave(); // It stays, as long as nobody is in line.
        stall = stall == null ? new Stall(gate, seen) : stall;
        long taken = stall.continuesIn(seen) ? overcome(applicant, seen, stall) : Turn.NONE;
        if (taken != Turn.NONE) {
          gate.release(taken, governor.prefersEngine());
          return;
        }
      }
      Step.AWAIT_TURN.reach();
      if (stall != null && stall.nanos() >= SLICE_NANOS) {
        Pause.park(Math.min(stall.nanos() / 4, LONGEST_NAP_NANOS));
      } else {
        Pause.round(round);
      }
    }
  }

  /** Tells whether a thread may take the turn from inside an attempt without jumping the queue. */
  public boolean isEmpty() {
    return queue.isEmpty();
  }

  /** Forgets the calling thread, which was stopped at an unknown point. */
  public void abandon() {
    dropClaim();
    queue.remove(Thread.currentThread());
  }

  private long tryEnter(Applicant applicant, long seen) {
    if (Turn.hasHolder(seen)) {
      return Turn.NONE;
    }
    return Turn.isOpen(seen) && applicant.acceptsOpenTurn() ? seen : gate.take(seen, applicant);
  }

  private long spin(Applicant applicant, boolean claims, long nanos) {
    long last = Turn.NONE;
    long start = System.nanoTime();
    long since = start;
    for (long now = start; now - start < nanos; now = System.nanoTime()) {
      long seen = gate.turn();
      since = seen == last && !gate.seats.areFull() ? since : now;
      last = seen;
      boolean idle = now - since >= IDLE_NANOS && gate.claimant == null;
      long turn =
          claims || idle || (Turn.isOpen(seen) && applicant.acceptsOpenTurn())
              ? tryEnter(applicant, seen)
              : Turn.NONE;
      if (turn != Turn.NONE) {
        return turn;
      }
      Thread.onSpinWait();
    }
    return Turn.NONE;
  }

  private long queue(Applicant applicant, boolean isLight) {
    Thread self = Thread.currentThread();
    dropClaim();
    queue.add(self);
    queued.incrementAndGet();
    lightOnesQueued.addAndGet(isLight ? 1 : 0);
    try {
      return await(applicant, self);
    } finally {
      lightOnesQueued.addAndGet(isLight ? -1 : 0);
      queued.decrementAndGet();
      queue.remove(self);
      LockSupport.unpark(queue.peek());
    }
  }

  private long await(Applicant applicant, Thread self) {
    Stall stall = new Stall(gate, gate.turn());
    for (long nap = FIRST_NAP_NANOS; ; nap = Math.min(2 * nap, LONGEST_NAP_NANOS)) {
      boolean first = queue.peek() == self;
      long overtime = lightOnesQueued.get() > 0 ? 0 : OVERTIME_NANOS;
      boolean claims =
          gate.claimant == self || (first && System.nanoTime() - sliceEnd >= overtime && claim());
      long turn = look(applicant, claims, stall);
      if (turn != Turn.NONE) {
        if (claims) {
          sliceEnd = System.nanoTime() + SLICE_NANOS;
        }
        return turn;
      }
      governor.tick(Governor.NOBODY);
      Step.AWAIT_TURN.reach();
      Pause.park(
          first
              ? Math.min(nap, Math.max(FIRST_NAP_NANOS, stall.nanos() / 4))
              : Math.max(
                  queued.get() * NAP_PER_WAITER_NANOS, Math.min(8 * nap, LONGEST_NAP_NANOS)));
    }
  }

  private long look(Applicant applicant, boolean claims, Stall stall) {
    long turn =
        spin(
            applicant,
            claims,
            claims && stall.nanos() < SLICE_NANOS ? CLAIM_SPIN_NANOS : LOOK_NANOS);
    long seen = gate.turn();
    return turn == Turn.NONE && stall.continuesIn(seen) ? overcome(applicant, seen, stall) : turn;
  }

  /** Deals with a turn that has not changed since the applicant's last look. */
  private long overcome(Applicant applicant, long seen, Stall stall) {
    if (!Turn.hasHolder(seen)) {
      gate.claimant = null; // It has not come.
      return tryEnter(applicant, seen);
    }
    Holder holder = gate.holderOf(seen);
    if (holder == null) {
      return Turn.NONE;
    }
    if (stall.isEndless(holder)) {
      return gate.seize(seen, holder, applicant);
    }
    if (holder.isFirm()) {
      applicant.checkPatience(stall);
    }
    if (holder.hasOutstayed(stall.nanos(), applicant.patienceNanos(holder))) {
      if (Turn.isLeased(seen)) {
        governor.needEngine();
        return gate.take(seen, applicant);
      }
      holder.askToLeave();
    }
    return Turn.NONE;
  }

  private boolean claim() {
    return CLAIMANT.compareAndSet(gate, null, Thread.currentThread());
  }

  private void dropClaim() {
    if (gate.claimant == Thread.currentThread()) {
      CLAIMANT.compareAndSet(gate, Thread.currentThread(), null);
    }
  }
}
