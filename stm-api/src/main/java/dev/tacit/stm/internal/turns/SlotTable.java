package dev.tacit.stm.internal.turns;

import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Tells who may still store to the heap. A thread holds a {@link Slot} while it commits or helps
 * another's commit. Slots are as many as the threads that do so at once, and go again after a
 * crowd.
 */
public final class SlotTable {
  private static final int KEPT = Runtime.getRuntime().availableProcessors();

  private static final VarHandle SERVING =
      Handles.field(MethodHandles.lookup(), SlotTable.class, "serving", Slot[].class);

  /** A slot is made once, and keeps its number. */
  private final AtomicReferenceArray<@Nullable Slot> all =
      new AtomicReferenceArray<>(CommitSlot.LIMIT);

  /** The slots in service, by number. An array is never changed, nor used a second time. */
  private volatile Slot[] serving = {};

  /** Takes a free slot, the one with the preferred number if possible. */
  public Slot claim(int preferred, int holder) {
    Slot[] seen = serving;
    return preferred < seen.length && tryClaim(seen[preferred], holder)
        ? seen[preferred]
        : claimAny(holder);
  }

  private Slot claimAny(int holder) {
    for (int round = 0; ; ) {
      Slot[] seen = serving;
      for (Slot slot : seen) {
        if (tryClaim(slot, holder)) {
          return slot;
        }
      }
      if (seen.length == CommitSlot.LIMIT) {
        Pause.round(round++);
      } else {
        all.compareAndSet(seen.length, null, new Slot(seen.length));
        Slot[] more = Arrays.copyOf(seen, seen.length + 1);
        more[seen.length] = Objects.requireNonNull(all.get(seen.length));
        SERVING.compareAndSet(this, seen, more);
      }
    }
  }

  private boolean tryClaim(Slot slot, int holder) {
    Step.CLAIM.reach();
    if (!slot.tryClaim(holder)) {
      return false;
    }
    if (slot.number < serving.length) {
      return true;
    }
    slot.free(); // It was taken out of service meanwhile, so nobody would look at it.
    return false;
  }

  /** Frees whichever slots this holder has. */
  public void freeAll(int holder) {
    for (int number = 0; number < CommitSlot.LIMIT; number++) {
      Slot slot = all.get(number);
      if (slot != null && slot.isHeldBy(holder)) {
        slot.free();
      }
    }
  }

  /** Takes idle slots out of service, so that commits no longer look at them. */
  public void trim(int holder) {
    for (Slot[] seen = serving; seen.length > KEPT; seen = serving) {
      Slot[] fewer = Arrays.copyOf(seen, seen.length - 1);
      if (!seen[fewer.length].tryClaim(holder)) {
        return;
      }
      SERVING.compareAndSet(this, seen, fewer);
      seen[fewer.length].free();
    }
  }

  /** Returns how many slots a commit looks at. */
  public int inService() {
    return serving.length;
  }

  /** Tells whether each slot was free when this looked at it. */
  public boolean areIdle() {
    for (Slot slot : serving) {
      if (slot.isBusy()) {
        return false;
      }
    }
    return true;
  }

  /** Waits for the commits that are exposed now and may have read one of these keys. */
  public void awaitReadersOf(ReadLog keys) {
    for (Slot slot : serving) {
      slot.awaitIfReaderOf(keys);
    }
  }

  /** Waits until no commit that is under way now, nor any helper of one, can store. */
  public void drain() {
    awaitHolders();
    awaitHolders(); // A helper may have joined a commit after the first pass went by its slot.
  }

  private void awaitHolders() {
    Slot[] seen = serving;
    for (int number = seen.length - 1; number >= 0; number--) {
      seen[number].awaitHolder();
    }
  }
}
