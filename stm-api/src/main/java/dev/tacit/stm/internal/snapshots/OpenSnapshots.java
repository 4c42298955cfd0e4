package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.toolkit.Handles;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The snapshots that are open. Each has a {@link Past}: a writer keeps there what it is about to
 * overwrite, and the reader looks there after it has loaded a word.
 *
 * <p>A writer looks at this list once, at a time when no other can write its words: after it has
 * taken the turn, or acquired its keys. If it finds a snapshot, it comes <em>after</em> that one.
 * If not it comes <em>before</em>, and the snapshot does not start until it has made its last
 * store. That cuts the serial order in two. Whoever reads or overwrites what a writer wrote looks
 * later than it did. So does whoever overwrites what it read, since it looks before it validates.
 *
 * <p>One that runs alone for long need not be awaited. It looks again when it is asked to, and
 * moves to the later side by keeping the old values in its undo log.
 */
public final class OpenSnapshots {
  static final Past[] NONE = {};

  private static final VarHandle ALL =
      Handles.field(MethodHandles.lookup(), OpenSnapshots.class, "all", Past[].class);

  /** An array is never changed. */
  private volatile Past[] all = NONE;

  /** All that a commit pays while no snapshot is open. */
  public boolean any() {
    return all != NONE;
  }

  public Past[] all() {
    return all;
  }

  /** Whatever happens here or next, {@link #close} must follow. */
  public void open(Past past) {
    while (true) {
      Past[] seen = all;
      Past[] more = Arrays.copyOf(seen, seen.length + 1);
      more[seen.length] = past;
      if (ALL.compareAndSet(this, seen, more)) {
        return;
      }
    }
  }

  /** If the heap is too full for a shorter list, the next snapshot to end takes this one off. */
  public void close(Past past) {
    past.close();
    try {
      Past[] seen = all;
      while (!ALL.compareAndSet(this, seen, stillOpen(seen))) {
        seen = all;
      }
    } catch (OutOfMemoryError full) {
      // Writers keep nothing for a closed snapshot.
    }
  }

  private static Past[] stillOpen(Past[] pasts) {
    Past[] open = new Past[pasts.length];
    int count = 0;
    for (Past past : pasts) {
      if (!past.isClosed()) {
        open[count++] = past;
      }
    }
    return count == 0 ? NONE : Arrays.copyOf(open, count);
  }

  /** Waits until the snapshots that are open now have ended. */
  public void awaitAll() {
    for (Past past : all) {
      if (past.reader == Thread.currentThread() && !past.isClosed()) {
        throw new IllegalStateException(
            "Stm.quiesce would wait for ever, since this thread has a snapshot open. Call it after"
                + " Stm.snapshot returns");
      }
      for (int round = 0; !past.isClosed(); round++) {
        Step.AWAIT_STORES.reach();
        Pause.round(round);
      }
    }
  }
}
