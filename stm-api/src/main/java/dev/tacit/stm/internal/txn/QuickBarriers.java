package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Calm;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.toolkit.VersionTable;
import org.jspecify.annotations.Nullable;

/**
 * The shortcuts of a logged twin, for engines that have a {@link VersionTable}. That of a read is
 * {@link InvisibleReads}'s read with nothing in the way, cut into pieces that are small enough to
 * inline:
 *
 * <pre>
 * seen = the key's word;  value = the load;  no owner, and the word is still seen;  log(key, seen)
 * </pre>
 *
 * In a {@linkplain CalmReads calm} only the load and the log are left. It is a record so that the
 * compiler takes its parts for constants. A <em>hash</em> here is the identity hash of a base.
 *
 * @param quickWrites the size up to which the redo log may take a write by the shortcut
 */
public record QuickBarriers(
    Gate gate, Calm calm, VersionTable table, int quickWrites, boolean tellsOfOpenings) {
  /** Returns the shortcut for this runtime, if its engine allows one. */
  public static @Nullable QuickBarriers of(Domain domain) {
    return domain.engine instanceof VersionTable.Source source
            && domain.options.races() == Options.Races.OFF
        ? new QuickBarriers(
            domain.gate,
            domain.gate.calm,
            source.versions(),
            domain.diagnostics == null ? domain.budget : 0,
            !source.ignoresOpenings())
        : null;
  }

  /** Tells whether the attempt's reads may do without the table. */
  public boolean isCalm(Txn tx) {
    return tx.calmGuard != Calm.NONE;
  }

  /** Logs a read that did without, if the value is the attempt's value of the word. */
  public boolean tryLog(Txn tx, int hash, long address, long offset) {
    int key = table.keyOfHash(hash, address, offset);
    return calm.word() == tx.calmGuard
        && isUnwritten(tx, hash, address, offset)
        && (repeats(tx, key) || tx.reads.tryAdd(key));
  }

  /**
   * Logs a read between two looks at its key, if the value is the attempt's value of the word. The
   * doubts share one branch, since the first time that a branch is taken throws compiled code away.
   */
  public boolean tryLog(Txn tx, int hash, long seen, long again, long address, long offset) {
    long version = VersionTable.version(seen);
    long doubts =
        (again ^ seen)
            | (seen ^ VersionTable.ofVersion(version))
            | (gate.turn() ^ tx.guard)
            | ((tx.newestQuiet - seen) >> 63);
    int key = table.keyOfHash(hash, address, offset);
    return doubts == 0
        && isUnwritten(tx, hash, address, offset)
        && (repeats(tx, key) || tx.reads.tryAdd(key, version));
  }

  /** Holds back the first write to a word and returns true, if nothing stands in the way. */
  public boolean tryHoldBack(
      Txn tx, int hash, Object base, long address, long bits, @Nullable Object ref) {
    RedoLog redo = tx.redo;
    if ((tx.guard == Turn.NONE && !isCalm(tx))
        || redo.size() >= quickWrites
        || redo.isFull()
        || tx.nesting.isReadOnly()
        || redo.mayHave(hash, address, Address.offset(address))
        || Barriers.mayChangeNothing(tx, base, address, bits, ref)
        || tx.fresh.birthOf(base) != FreshObjects.SHARED) {
      return false;
    }
    if (tellsOfOpenings) {
      tx.protocol.openForWrite(base, address);
    }
    redo.add(hash, base, address, bits, ref);
    return true;
  }

  /** Notes the topic too, since either way the word is read. */
  private static boolean isUnwritten(Txn tx, int hash, long address, long offset) {
    tx.topics.read(address);
    return !tx.redo.mayHave(hash, address, offset);
  }

  private boolean repeats(Txn tx, int key) {
    return table.hasObjectKeys() && tx.reads.endsWith(key);
  }
}
