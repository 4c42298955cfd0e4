package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.setup.Domain;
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
 * It is a record so that the compiler takes its parts for constants.
 */
public record QuickReads(Gate gate, VersionTable table) {
  /** Returns the shortcut for this runtime, if its engine allows one. */
  public static @Nullable QuickReads of(Domain domain) {
    return domain.engine instanceof VersionTable.Source source
        ? new QuickReads(domain.gate, source.versions())
        : null;
  }

  /**
   * Logs a read under a key that did not change, if the value is the attempt's value of the word.
   */
  public boolean tryLog(Txn tx, int key, long seen, long address) {
    if (!VersionTable.isVersion(seen)
        || seen > tx.newestQuiet
        || gate.turn() != tx.guard
        || tx.written.mayHave(key, address)) {
      return false;
    }
    tx.topics.read(address);
    return (table.hasObjectKeys() && tx.reads.endsWith(key))
        || tx.reads.tryAdd(key, VersionTable.version(seen));
  }
}
