package dev.tacit.stm.internal.turns;

import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Holds the current {@link Turn}, and makes each change of it. Nothing here waits for a holder;
 * that is the {@link Line}'s job.
 *
 * <pre>
 *   FREE, OPEN  --take-->  HELD  --release-->  FREE, OPEN
 *                          HELD  --lend-->  LEASED  --reclaim, or a rival's take-->  HELD
 * </pre>
 *
 * A take is one CAS, which aborts the attempts of the turn before. The taker then clears up after
 * that turn, so that none of its loads or stores lands in the new one: it waits for the readers, or
 * for the commits under way, and undoes the writes of a holder that it has evicted.
 */
public final class Gate {
  private static final VarHandle TURN =
      Handles.field(MethodHandles.lookup(), Gate.class, "turn", long.class);

  public final Seats seats = new Seats();
  public final Calm calm = new Calm();

  private final SlotTable slots;

  // Every logged read loads the turn, so nothing that is often written may share its cache line.
  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private volatile long turn;

  /** How many open turns there have been. Only a holder touches it. */
  private long openings;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long after1, after2, after3, after4, after5, after6;

  /** The latest to take a turn. It is set after the CAS, so the turn says whether it is current. */
  private volatile @Nullable Holder holder;

  /** The thread that is next. Others leave a free turn to it. */
  volatile @Nullable Thread claimant;

  public Gate(SlotTable slots, boolean open) {
    this.slots = slots;
    this.turn = open ? Turn.openAfter(0, 0) : 0;
  }

  public long turn() {
    return turn;
  }

  /** Takes the turn if it is free and nobody else is about, or returns {@link Turn#NONE}. */
  public long tryTake(Holder taker, int id) {
    long seen = turn;
    return Turn.isFreeOfReaders(seen) && claimant == null ? swap(seen, taker, id) : Turn.NONE;
  }

  /** Takes a turn that is not held, or returns {@link Turn#NONE} if that has changed. */
  public long take(long seen, Holder taker) {
    Holder victim = Turn.isDirty(seen) ? holderOf(seen) : null;
    long held = Turn.isDirty(seen) && victim == null ? Turn.NONE : swap(seen, taker, taker.id());
    if (held == Turn.NONE || Turn.isFreeOfReaders(seen)) {
      return held;
    }
    Step.CHANGE_TURN.reach();
    calm.disturb();
    if (Turn.isFree(seen)) {
      seats.awaitReaders(taker);
    } else if (victim != null) {
      victim.evict();
    } else {
      slots.drain();
    }
    return held;
  }

  /** Takes the turn of a holder whose thread will never act again, and undoes its writes. */
  long seize(long seen, Holder victim, Holder taker) {
    long held = swap(seen, taker, taker.id());
    if (held != Turn.NONE) {
      settle(taker);
      victim.evict();
    }
    return held;
  }

  private long swap(long seen, Holder taker, int id) {
    long held = Turn.heldAfter(seen, id);
    if (!TURN.compareAndSet(this, seen, held)) {
      return Turn.NONE;
    }
    if (holder != taker) {
      holder = taker;
    }
    return held;
  }

  /** Gives a reader a seat, if the turn is free. Returns the seat, or {@link Seats#NONE}. */
  public int trySit(Holder reader, int id, int preferred) {
    int seat =
        Turn.isFree(turn) && claimant == null ? seats.take(reader, id, preferred) : Seats.NONE;
    if (seat == Seats.NONE) {
      return seat;
    }
    // A taker sets the turn and then looks at the seats, so one of the two sees the other.
    Step.SIT.reach();
    for (long seen = turn; Turn.isFree(seen); seen = turn) {
      if (!Turn.isFreeOfReaders(seen) || TURN.compareAndSet(this, seen, Turn.withReaders(seen))) {
        return seat;
      }
    }
    seats.leave(seat);
    return Seats.NONE;
  }

  /** Ends a held turn, and returns the next. The release is read by the CAS that ends that one. */
  public long release(long held, boolean open) {
    long next = open ? Turn.openAfter(held, (int) ++openings) : Turn.freeAfter(held);
    TURN.setRelease(this, next);
    Thread waiting = claimant;
    if (waiting != null) {
      LockSupport.unpark(waiting);
    }
    return next;
  }

  /** Lets rivals take a held turn, once its lease is over. */
  public long lend(long held, boolean dirty) {
    long leased = Turn.leased(held, dirty);
    TURN.setRelease(this, leased);
    return leased;
  }

  /** Makes a leased turn a held one again, unless a rival has taken it. */
  public boolean reclaim(long leased) {
    return TURN.compareAndSet(this, leased, Turn.held(leased));
  }

  /** Returns who has this turn, if that is known. */
  @Nullable Holder holderOf(long seen) {
    Holder latest = holder;
    return latest != null && latest.id() == Turn.holder(seen) ? latest : null;
  }

  /** Finishes the clearing up that a take began, for a taker that was stopped in it. */
  public void settle(Holder taker) {
    calm.disturb();
    seats.awaitReaders(taker);
    slots.drain();
  }
}
