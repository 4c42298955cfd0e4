package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Calm;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.toolkit.VersionTable;
import org.jspecify.annotations.Nullable;

/**
 * The shortcut of a logged read, for engines that have a {@link VersionTable}. It is {@link
 * InvisibleReads}'s read with nothing in the way, cut into pieces that are small enough to inline:
 *
 * <pre>
 * seen = the key's word;  value = the load;  no owner, and the word is still seen;  log(key, seen)
 * </pre>
 *
 * In a {@linkplain CalmReads calm} only the load and the log are left. It is a record so that the
 * compiler takes its parts for constants.
 */
public record QuickReads(Gate gate, Calm calm, VersionTable table) {
  /** Returns the shortcut for this runtime, if its engine allows one. */
  public static @Nullable QuickReads of(Domain domain) {
    return domain.engine instanceof VersionTable.Source source
        ? new QuickReads(domain.gate, domain.gate.calm, source.versions())
        : null;
  }

  /** Tells whether the attempt's reads may do without the table. */
  public boolean isCalm(Txn tx) {
    return tx.calmGuard != Calm.NONE;
  }

  /** Logs a read that did without, if the value is the attempt's value of the word. */
  public boolean tryLog(Txn tx, int key, long address) {
    return calm.word() == tx.calmGuard
        && isUnwritten(tx, key, address)
        && (repeats(tx, key) || tx.reads.tryAdd(key));
  }

  /**
   * Logs a read under a key that did not change, if the value is the attempt's value of the word.
   */
  public boolean tryLog(Txn tx, int key, long seen, long address) {
    if (!VersionTable.isVersion(seen)
        || seen > tx.newestQuiet
        || gate.turn() != tx.guard
        || !isUnwritten(tx, key, address)) {
      return false;
    }
    return repeats(tx, key) || tx.reads.tryAdd(key, VersionTable.version(seen));
  }

  /** Notes the topic too, since either way the word is read. */
  private static boolean isUnwritten(Txn tx, int key, long address) {
    tx.topics.read(address);
    return !tx.written.mayHave(key, address);
  }

  private boolean repeats(Txn tx, int key) {
    return table.hasObjectKeys() && tx.reads.endsWith(key);
  }
}
