package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Owner;
import dev.tacit.stm.toolkit.WordValue;
import org.jspecify.annotations.Nullable;

/** Keeps what one attempt overwrites, for the snapshots that it comes after. */
public final class Keeper {
  private final Replay replay = new Replay();
  private Past[] served = OpenSnapshots.NONE;

  /** Tells whether each store in place must be announced here. */
  public boolean isKeeping() {
    return served != OpenSnapshots.NONE;
  }

  /** Tells whether it has last caught up with this list. */
  public boolean serves(Past[] open) {
    return served == open;
  }

  /**
   * Keeps what the holder of the turn has written so far, for those that are new to it. A full heap
   * cannot stop it half way.
   *
   * @param hidden whether the undo log's old values are back in the heap
   */
  public void catchUp(Past[] open, UndoLog undo, RedoLog redo, FreshObjects fresh, boolean hidden) {
    for (Past past : open) {
      if (undo.size() + redo.size() > 0 && !isServed(past)) {
        replay.run(past, undo, fresh, hidden);
        for (int entry = 0; entry < redo.size(); entry++) {
          keep(past, redo.base(entry), redo.address(entry));
        }
      }
    }
    served = open;
  }

  private boolean isServed(Past past) {
    for (Past each : served) {
      if (each == past) {
        return true;
      }
    }
    return false;
  }

  /** Lets the snapshots start. Whatever is in place in the heap has been caught up with. */
  public void announce() {
    for (Past past : served) {
      past.noteServed();
    }
  }

  /** Precedes a store to a shared word. */
  public void keep(Object base, long address) {
    for (Past past : served) {
      keep(past, base, address);
    }
  }

  /** Precedes stores to a run of a shared array's elements. */
  public void keep(Object array, int kind, int from, int to) {
    for (Past past : served) {
      past.keep(array, kind, from, to);
    }
  }

  /** Precedes the validation of a commit through the engine, which has acquired its keys. */
  public static void keepOverwritten(Past[] open, WriteSet writes, Owner owner) {
    for (int entry = 0; entry < writes.size(); entry++) {
      Object base = writes.base(entry);
      long address = writes.address(entry);
      WordValue old = owner.committedValue(base, address);
      for (Past past : open) {
        past.keep(base, address, old.bits(), old.ref());
      }
    }
  }

  public void endAttempt() {
    if (isKeeping()) {
      served = OpenSnapshots.NONE;
    }
  }

  private static void keep(Past past, Object base, long address) {
    past.keep(base, address, HeapAccess.bits(base, address), HeapAccess.ref(base, address));
  }

  @SuppressWarnings("NullAway") // Its fields are set while it runs.
  private static final class Replay implements UndoLog.ValueVisitor {
    private @Nullable Past past;
    private @Nullable FreshObjects fresh;
    private boolean hidden;

    void run(Past past, UndoLog undo, FreshObjects fresh, boolean hidden) {
      this.past = past;
      this.fresh = fresh;
      this.hidden = hidden;
      undo.forEachOldValue(this);
      this.past = null;
      this.fresh = null;
    }

    @Override
    public void visit(Object base, long address, long bits, @Nullable Object ref) {
      if (fresh.birthOf(base) != FreshObjects.SHARED) {
        return;
      }
      if (hidden) {
        keep(past, base, address);
      } else {
        past.keep(base, address, bits, ref);
      }
    }
  }
}
