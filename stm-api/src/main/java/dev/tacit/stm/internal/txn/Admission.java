package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the {@link Turn} for each attempt of one transaction, so that it always finishes.
 *
 * <p>After {@code maxattempts} losses in a row it queues for a priority turn, in which no rival
 * runs. It can lose that turn in two ways, and each makes the next one longer: it outlasts its
 * lease while others wait, or it seems to spin and steps aside. If it loses in any other way, its
 * own non-transactional calls are the cause, and it runs in place, which nothing can abort.
 */
final class Admission implements Gate.Applicant {
  private static final long FIRST_LEASE_NANOS = 20_000_000;
  private static final long FIRST_SPIN_NANOS = 1_000_000;
  private static final long LONGEST_NANOS = Long.MAX_VALUE / 8;

  /** An attempt that is displaced from this many solo turns is too long for them. */
  private static final int MAX_SOLO_LOSSES = 3;

  private final Txn txn;
  private final Gate gate;
  private final Governor governor;

  private int losses;
  private int soloLosses;
  private boolean needsExclusive;
  private long leaseNanos = FIRST_LEASE_NANOS;

  /** How long a priority attempt may seem to spin before it steps aside. */
  private long spinNanos = FIRST_SPIN_NANOS;

  private boolean steppedAside;
  private long eligibleAt;

  /** The open turn that follows the held one. It is made early, since a rollback cannot fail. */
  private @Nullable Turn successor;

  Admission(Txn txn) {
    this.txn = txn;
    this.gate = txn.domain.gate;
    this.governor = txn.domain.governor;
  }

  Turn admit(@Nullable Object monitor) {
    Turn turn = gate.current();
    Turn.Kind wanted = wantedKind();
    return wanted == Turn.Kind.OPEN && turn.isOpen() ? turn : apply(turn, wanted, monitor);
  }

  private Turn apply(Turn turn, Turn.Kind wanted, @Nullable Object monitor) {
    Turn.Holder holder = turn.holder;
    if (holder == txn && turn.kind == wanted && turn.isLive()) {
      return turn;
    }
    if (holder != null && isAncestor(holder) && turn.isLive()) {
      // Waiting for a suspended parent would be a deadlock. Share its turn, or end it.
      if (turn.kind == Turn.Kind.EXCLUSIVE
          || (turn.kind == Turn.Kind.PRIORITY && !needsExclusive)) {
        return turn;
      }
      governor.giveUp();
      gate.reopen(turn, Turn.open());
    }
    report();
    return gate.enter(this, monitor);
  }

  private boolean isAncestor(Turn.Holder other) {
    Txn ancestor = txn.parent;
    while (ancestor != null && ancestor != other) {
      ancestor = ancestor.parent;
    }
    return ancestor != null;
  }

  @Override
  public Turn.Kind wantedKind() {
    if (needsExclusive) {
      return Turn.Kind.EXCLUSIVE;
    }
    if (losses > 0 && isStarving()) {
      return Turn.Kind.PRIORITY;
    }
    return governor.prefersTurns() && txn.parent == null ? Turn.Kind.SOLO : Turn.Kind.OPEN;
  }

  private boolean isStarving() {
    return losses >= txn.domain.options.maxAttempts()
        && !txn.domain.options.nonblocking()
        && (!steppedAside || System.nanoTime() - eligibleAt >= 0);
  }

  @Override
  public Turn newTurn(Turn.Kind kind) {
    if (kind == Turn.Kind.OPEN) {
      return Turn.open();
    }
    if (kind != Turn.Kind.SOLO && successor == null) {
      successor = Turn.open();
    }
    return new Turn(kind, txn, Math.max(leaseNanos, spinNanos));
  }

  /** Exchanges the running attempt's turn for an exclusive one, or aborts it to queue for one. */
  void takeExclusiveTurn() {
    needsExclusive = true;
    Turn held = txn.turn;
    Turn exclusive = newTurn(Turn.Kind.EXCLUSIVE);
    if (!((held.kind == Turn.Kind.PRIORITY || gate.isQueueEmpty())
        && gate.replace(held, exclusive))) {
      throw txn.abort(AbortCause.TURN);
    }
    txn.turn = exclusive;
  }

  /**
   * Lets others run beside a revocable attempt that has the turn and seems to spin, since it may
   * wait for them. A finite loop can look the same, so unless the spin is certain, it is allowed
   * longer next time.
   */
  void stepAside(boolean certain) {
    Turn held = txn.turn;
    long age = held.age();
    if (held.holder != txn || held.kind == Turn.Kind.SOLO || (!certain && age < spinNanos)) {
      return;
    }
    if (held.kind == Turn.Kind.PRIORITY) {
      StackReserve.reserve();
      Turn open = Turn.open();
      if (gate.reopen(held, open)) {
        txn.turn = open;
        coolOff(age, certain);
      }
    } else if (!txn.isIrrevocable() && gate.mayHaveWaiters()) {
      coolOff(age, certain);
      needsExclusive = false;
      throw txn.abort(AbortCause.TURN); // Its writes are in place, so it cannot go on.
    }
  }

  private void coolOff(long heldNanos, boolean certain) {
    steppedAside = true;
    eligibleAt = System.nanoTime() + heldNanos;
    spinNanos = certain ? spinNanos : Math.min(4 * spinNanos, LONGEST_NANOS);
  }

  /** Notes that the running attempt is being rolled back. */
  void lost(AbortCause cause) {
    Turn turn = txn.turn;
    if (cause == AbortCause.RETRY) {
      losses = 0;
      // An attempt that ran alone logged no reads, and must run again to learn what to wait for.
      if (turn.kind == Turn.Kind.SOLO) {
        governor.giveUp();
      }
      needsExclusive = false;
      return;
    }
    if (losses < Integer.MAX_VALUE) {
      losses++;
    }
    if (turn.kind == Turn.Kind.SOLO && ++soloLosses >= MAX_SOLO_LOSSES) {
      governor.giveUp();
    } else if (turn.kind == Turn.Kind.PRIORITY && turn.holder == txn) {
      if (!turn.isLive() && turn.age() >= turn.leaseNanos) {
        leaseNanos = Math.min(2 * turn.leaseNanos, LONGEST_NANOS);
      } else {
        needsExclusive = true;
      }
    }
  }

  /** Gives up the turn of an attempt that has ended. A solo turn outlasts its attempts. */
  void leave() {
    Turn open = successor;
    Turn turn = txn.turn;
    if (open != null && turn.holder == txn && turn.kind != Turn.Kind.SOLO) {
      successor = null;
      gate.reopen(turn, open);
    }
  }

  /** Tells the governor of recent commits, and gives up a solo turn that it no longer wants. */
  void report() {
    if (!governor.isEnabled() || txn.parent != null) {
      return;
    }
    governor.record(txn.threadId, txn.commits.unreported(), txn.watch != null, System.nanoTime());
    Turn turn = txn.turn;
    if (!governor.prefersTurns() && turn.kind == Turn.Kind.SOLO && turn.isLive()) {
      try {
        gate.reopen(turn, Turn.open());
      } catch (OutOfMemoryError full) {
        // The caller may have committed, and must not see an error. Any rival can end the turn.
      }
    }
  }

  /** Forgets a transaction that is over. */
  void reset() {
    losses = 0;
    soloLosses = 0;
    needsExclusive = false;
    steppedAside = false;
    leaseNanos = FIRST_LEASE_NANOS;
    spinNanos = FIRST_SPIN_NANOS;
  }
}
