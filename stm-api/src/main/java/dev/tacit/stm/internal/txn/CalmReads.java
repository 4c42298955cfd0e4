package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.KeyLog;
import dev.tacit.stm.internal.turns.Calm;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.toolkit.InvisibleReads;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.VersionTable;
import org.jspecify.annotations.Nullable;

/**
 * The reads of a logged twin that begins in a {@link Calm}. They log keys, and leave the versions
 * blank. If the calm lasts, an attempt that only reads is valid as it stands. Otherwise the blanks
 * are <em>filled in</em> before the engine sees the log: the clock was moved past every version as
 * the calm began, so a key whose version is not above the snapshot has not changed since.
 *
 * <p>A thread proposes a calm after a transaction that only read, and less often if calms are
 * short.
 */
final class CalmReads {
  /** A calm saves too little on a log shorter than this. */
  private static final int LONG_LOG = 6;

  private static final int LONGEST_REST = 256;

  private final Txn txn;
  private final Calm calm;
  private final @Nullable VersionTable table;
  private final @Nullable InvisibleReads protocol;

  /** The calm, while the log has blanks. */
  long current = Calm.NONE;

  private long last = Calm.NONE;
  private int rest;
  private int nextRest;

  CalmReads(Txn txn) {
    this.txn = txn;
    this.calm = txn.gate.calm;
    // A nonblocking commit may be finished by others, and may store after it has been robbed.
    boolean suits = !txn.domain.options.nonblocking();
    this.table = txn.domain.engine instanceof VersionTable.Source source ? source.versions() : null;
    this.protocol =
        suits && table != null && txn.protocol instanceof InvisibleReads reads ? reads : null;
  }

  /** Joins the calm, if there is one. The log is empty. */
  void begin() {
    long word = calm.word();
    if (!Calm.isCalm(word) || protocol == null || txn.gate.turn() != txn.turn) {
      return;
    }
    if (word != last) {
      protocol.renewSnapshot();
      last = word;
    }
    current = word;
    txn.link.shareSnapshot();
    txn.setShortcuts();
  }

  /** Logs a read of the heap that has just been made, and returns true, if the calm has lasted. */
  boolean tryLog(Object base, long address) {
    if (!lasts()) {
      return false;
    }
    txn.reads.addUnlessRepeated(txn.protocol.key(base, address), 0);
    return true;
  }

  /** Tells whether the attempt is in a calm. If not, its log is ready for the engine. */
  boolean lasts() {
    if (current == Calm.NONE) {
      return false;
    }
    Step.CONFIRM.reach();
    if (calm.word() == current) {
      return true;
    }
    nextRest = Math.min(2 * nextRest + 1, LONGEST_REST);
    fillIn();
    return false;
  }

  /** Leaves any calm, and aborts if a key that was read in it has changed. */
  void fillIn() {
    if (current == Calm.NONE || table == null) {
      return;
    }
    KeyLog reads = txn.reads;
    for (int entry = 0; entry < reads.size(); entry++) {
      long word = table.word(reads.key(entry));
      if (!VersionTable.isVersion(word) || word > txn.newestQuiet) {
        throw txn.link.conflict(reads.key(entry));
      }
      reads.setVersion(entry, VersionTable.version(word));
    }
    end();
  }

  /** Follows the validation of a transaction that has written nothing. */
  void onlyRead() {
    if (current != Calm.NONE) {
      nextRest /= 2;
    } else if (protocol != null
        && txn.reads.size() >= LONG_LOG
        && txn.admission.isTwin()
        && --rest < 0) {
      rest = nextRest;
      propose(protocol);
    }
  }

  private void propose(InvisibleReads reads) {
    long proposal = calm.propose();
    if (proposal == Calm.NONE) {
      return;
    }
    Step.PROPOSE_CALM.reach();
    if (txn.domain.slots.areIdle() && Turn.isOpen(txn.turn) && txn.gate.turn() == txn.turn) {
      reads.passAllVersions();
      calm.confirm(proposal);
    } else {
      nextRest = Math.min(2 * nextRest + 1, LONGEST_REST);
      calm.disturb();
    }
  }

  void end() {
    if (current != Calm.NONE) {
      current = Calm.NONE;
      txn.setShortcuts();
    }
  }
}
