package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.UserFrames;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.Pause;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a busy-wait, by watching a loop from one poll to the next. It spins if it carries no
 * local state that could end it, and has no effect in that time: then nothing but another thread
 * can end it. Nothing less is taken for a spin, since a loop that merely rereads a word may be
 * finite.
 *
 * <p>No other thread sees an attempt's writes. So a barrier inside one transaction, which announces
 * an arrival and spins for the rest, never opens. Such a spin is reported; it is an error if it is
 * on a word that the attempt itself wrote, or if no other transaction can run.
 */
final class SpinWatch {
  private static final long REPORT_NANOS = 2_000_000_000;

  private final Txn txn;
  private long firstBirth;
  private boolean spinning;
  private long since;
  private boolean reported;

  // The most telling word that the loop reads. Code with plain loads shows only volatile ones.
  private @Nullable Object base;
  private long address;
  private int rank;
  private boolean readsVolatile;

  SpinWatch(Txn txn) {
    this.txn = txn;
  }

  void begin() {
    firstBirth = txn.fresh.nextBirth();
    base = null;
    rank = -1;
    readsVolatile = false;
  }

  /** A loop loads a path to the word that it waits on; of those, prefer one that it wrote. */
  void onRead(Object readBase, long readAddress) {
    readsVolatile |= Address.isVolatile(readAddress);
    int readRank =
        (txn.redo.find(readBase, readAddress) >= 0 ? 2 : 0)
            + (Address.kind(readAddress) == Address.REF ? 0 : 1);
    if (readRank > rank) {
      base = readBase;
      address = readAddress;
      rank = readRank;
    }
  }

  /** Judges the loop, which is idle if it was stateless at both polls and had no effect. */
  void end(boolean idle) {
    if (!idle || txn.fresh.nextBirth() != firstBirth) {
      spinning = false;
      return;
    }
    if (Way.loadsPlainly(txn.way) && !Way.isFirm(txn.way)) {
      txn.admission.spins();
      throw txn.restart();
    }
    long now = System.nanoTime();
    since = spinning ? since : now;
    spinning = true;
    Pause.giveWay();
    if (now - since >= REPORT_NANOS && (Way.isFirm(txn.way) || txn.redo.size() > 0)) {
      report(Way.isFirm(txn.way));
    }
  }

  private void report(boolean alone) {
    boolean hopeless = (rank >= 2 || alone) && !readsVolatile;
    if (reported && !hopeless) {
      return;
    }
    reported = true;
    String message =
        "A transaction has spun"
            + (base == null ? "" : " on " + HeapAccess.describe(base, address))
            + " at "
            + UserFrames.userFrame()
            + " for 2 s. "
            + (alone
                ? "It runs alone, so no other transaction can change what it reads."
                : "No other thread sees its writes until it commits, so a barrier inside one"
                    + " transaction never opens.")
            + " Arrive in one transaction, and wait in another with Stm.retry";
    if (hopeless) {
      throw txn.fail(new IllegalStateException(message));
    }
    Warnings.warn(message);
  }
}
