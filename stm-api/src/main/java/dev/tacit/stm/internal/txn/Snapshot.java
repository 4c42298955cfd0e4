package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.snapshots.Keeper;
import dev.tacit.stm.internal.snapshots.OpenSnapshots;
import dev.tacit.stm.internal.snapshots.Past;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import dev.tacit.stm.internal.turns.Turn;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's part in snapshots: as the reader of one, and as a writer beside others. {@link
 * OpenSnapshots} has the design, and {@link ReadOnlyBlock} what a snapshot may write.
 */
public final class Snapshot implements ReadOnlyBlock.View {
  /** An attempt that is asked again and again spends at most this share of its time catching up. */
  private static final int CATCHING_UP_SHARE = 4;

  final Keeper keeper = new Keeper();

  private final Txn txn;
  private final OpenSnapshots open;

  private boolean outermost;
  private long nextCatchingUp = System.nanoTime();

  Snapshot(Txn txn) {
    this.txn = txn;
    this.open = txn.domain.snapshots;
  }

  // The reader

  /** Tells whether the engine supports snapshots. If not, each runs alone. */
  public boolean readsThePast() {
    return txn.link.supportsSnapshots();
  }

  /** Opens a block that may not write, and tells whether it reads the past. */
  public boolean begin(String site) {
    if (txn.depth > 0) {
      txn.begin(site, null, true);
    } else {
      StackReserve.reserveForLinking();
      outermost = true;
      txn.makeHistory();
      txn.beginAttempt(site, null, true);
      txn.depth = 1;
    }
    txn.nesting.forbidWrites();
    return txn.way == Way.SNAPSHOT;
  }

  /** Tells whether the transaction is a snapshot, and so never gives way. */
  boolean isOutermost() {
    return outermost;
  }

  /** Fixes the instant, which takes the end of the stores of those who come before it. */
  void start(Applicant applicant) {
    Past past = new Past();
    txn.past = past;
    txn.moveTo(Way.SNAPSHOT, Turn.NONE);
    open.open(past);
    if (txn.parent != null) {
      serveInAncestors(open.all());
    }
    if (Turn.mayBeWrittenIn(txn.gate.turn())) {
      applicant.awaitAnswer(past::isServed);
    }
    txn.domain.slots.drain();
  }

  /** Returns the innermost snapshot's block, if the running block is that or is inside it. */
  public @Nullable ReadOnlyBlock block() {
    return txn.nesting.readOnly;
  }

  /** Throws in a snapshot, since plain code would not see its instant, and may write anything. */
  public void checkOpaque(String call) {
    ReadOnlyBlock block = block();
    if (block != null) {
      throw block.refuseCall(call);
    }
  }

  @Override
  public boolean isNull(Object base, long address) {
    return Barriers.readRef(txn, base, address) == null;
  }

  @Override
  public void setNull(Object base, long address) {
    Barriers.writeCache(txn, base, address, 0, null);
  }

  // The writer

  /**
   * Comes after each snapshot that is open. The attempt holds the turn, and calls this before it
   * stores in a turn that was not held, or was lent.
   *
   * @param hidden whether its writes are out of the heap
   */
  void serve(boolean hidden) {
    Past[] all = open.all();
    if (!keeper.serves(all)) {
      catchUp(all, hidden);
      serveInAncestors(all);
      keeper.announce();
    }
  }

  /** Answers a snapshot that waits for this attempt to end. */
  void serveIfDue() {
    if (Way.writesInPlace(txn.way) && !keeper.serves(open.all())) {
      long start = System.nanoTime();
      if (start - nextCatchingUp >= 0) {
        StackReserve.reserve(); // One that stopped half way would be on both sides.
        serve(false);
        nextCatchingUp = start + CATCHING_UP_SHARE * (System.nanoTime() - start);
      }
    }
  }

  /** A child runs in the turn of an ancestor that has writes in place. */
  private void serveInAncestors(Past[] all) {
    Keeper holder = null;
    for (Txn outer = txn.parent; outer != null; outer = outer.parent) {
      if (Way.writesInPlace(outer.way)) {
        outer.snapshot.catchUp(all, false);
        holder = outer.snapshot.keeper;
      }
    }
    if (holder != null) {
      holder.announce();
    }
  }

  private void catchUp(Past[] all, boolean hidden) {
    txn.makeHistory();
    keeper.catchUp(all, txn.undo, txn.redo, txn.fresh, hidden);
    txn.setShortcuts();
  }

  void endAttempt() {
    keeper.endAttempt();
    outermost = false;
    Past past = txn.past;
    if (past != null) {
      open.close(past);
      txn.past = null;
    }
  }
}
