package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.snapshots.FilledCaches;
import dev.tacit.stm.internal.snapshots.Keeper;
import dev.tacit.stm.internal.snapshots.OpenSnapshots;
import dev.tacit.stm.internal.snapshots.Past;
import dev.tacit.stm.internal.turns.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's part in snapshots: as the reader of one, and as a writer beside others. {@link
 * OpenSnapshots} has the design.
 *
 * <p>A snapshot's block may write only what it has made. The exceptions are the words that reads
 * write: a <em>cache</em>, such as the field in which a map keeps its view of the values, and
 * <em>scratch</em>. A real change may begin as the filling of a cache does. So what is put in a
 * cache counts as shared from then on, and the caches are emptied again when a write or call is
 * refused, and when the block ends.
 */
public final class Snapshot {
  /** Tells which words a read may write. Only the agent can. */
  public interface Caches {
    /**
     * Tells whether a read may fill the word, if it is null.
     *
     * @param isCached whether the object is itself in a cache that the snapshot has filled
     */
    boolean isCache(Object base, long address, boolean isCached);

    /** Tells whether nothing but reads ever write the word. */
    boolean isScratch(Object base, long address);

    /** Returns what the fields or elements of an object refer to. */
    List<@Nullable Object> referencesOf(Object object);
  }

  /** An attempt that is asked again and again spends at most this share of its time catching up. */
  private static final int CATCHING_UP_SHARE = 4;

  private static volatile @Nullable Caches caches;

  final Keeper keeper = new Keeper();

  private final Txn txn;
  private final OpenSnapshots open;
  private final FilledCaches filled = new FilledCaches();

  private boolean outermost;
  private long nextCatchingUp = System.nanoTime();

  Snapshot(Txn txn) {
    this.txn = txn;
    this.open = txn.domain.snapshots;
  }

  public static void recognize(Caches known) {
    caches = known;
  }

  // The reader

  /** Tells whether the engine supports snapshots. If not, each runs alone. */
  public boolean readsThePast() {
    return txn.link.supportsSnapshots();
  }

  /** Opens a block that may not write, and tells whether it reads the past. */
  public boolean begin(String site) {
    if (txn.depth > 0) {
      if (!forbidsWrites()) {
        filled.clear();
      }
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

  /**
   * Throws unless the innermost snapshot made the object, or a read may make this write.
   *
   * @param ref what is written, if that is a reference
   */
  void checkWrite(Object base, long address, @Nullable Object ref) {
    long birth = txn.fresh.birthOf(base);
    FilledCaches.Cache holder = filled.holderOf(birth);
    if (birth >= txn.nesting.writable && holder == null) {
      return;
    }
    Caches known = caches;
    if (known != null
        && ref != null
        && known.isCache(base, address, holder != null)
        && Barriers.readRef(txn, base, address) == null) {
      filled.add(new FilledCaches.Cache(base, address));
      share(ref, base, address);
    } else if (known == null || !known.isScratch(base, address)) {
      emptyCaches(0);
      throw new IllegalStateException(
          "A snapshot cannot write "
              + (holder == null
                  ? HeapAccess.describe(base, address)
                  : HeapAccess.describe(holder.base(), holder.address()))
              + ", since it did not make that object. Build the result in new objects and return"
              + " it, or use Stm.atomic");
    }
  }

  /** Counts as shared what is put in this word, with the parts of it that the snapshot made. */
  public void share(Object value, Object base, long address) {
    Caches known = Objects.requireNonNull(caches);
    FilledCaches.Cache cache = new FilledCaches.Cache(base, address);
    List<@Nullable Object> parts = new ArrayList<>();
    parts.add(value);
    if (!value.getClass().isArray()) {
      parts.addAll(known.referencesOf(value)); // It has no birth if all its fields are final.
    }
    while (!parts.isEmpty()) {
      Object part = parts.remove(parts.size() - 1);
      if (part != null) {
        long birth = txn.fresh.birthOf(part);
        if (birth >= txn.nesting.writable && filled.hold(birth, cache)) {
          parts.addAll(known.referencesOf(part));
        }
      }
    }
    txn.fresh.exempt = null;
  }

  /** Tells whether a cache leads to the object with this birth, which so counts as shared. */
  boolean hasCached(long birth) {
    return filled.holderOf(birth) != null;
  }

  /** Returns what {@link #endBlock} takes, for a snapshot's block that starts now. */
  public int mark() {
    return filled.size();
  }

  /** Empties the caches that a snapshot's block has filled. */
  public void endBlock(int mark) {
    emptyCaches(mark);
    filled.since(mark).clear();
  }

  /** An object that the block made stays whole, since the block's result may lead to it. */
  private void emptyCaches(int from) {
    for (FilledCaches.Cache cache : filled.since(from)) {
      if (txn.fresh.birthOf(cache.base()) < txn.nesting.writable) {
        Barriers.writeCache(txn, cache.base(), cache.address(), 0, null);
      }
    }
  }

  /** Tells whether the innermost block is a snapshot's, or inside one. */
  public boolean forbidsWrites() {
    return txn.nesting.isReadOnly();
  }

  /** Throws in a snapshot, since plain code would not see its instant, and may write anything. */
  public void checkOpaque(String call) {
    if (forbidsWrites()) {
      emptyCaches(0);
      throw new IllegalStateException(
          "A snapshot cannot call "
              + call
              + ", which may write shared state and cannot be shown the past. Return what the call"
              + " needs and make it afterwards, or mark a method @NonTransactional if it touches"
              + " nothing that transactions write");
    }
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
    filled.clear();
    outermost = false;
    Past past = txn.past;
    if (past != null) {
      open.close(past);
      txn.past = null;
    }
  }
}
