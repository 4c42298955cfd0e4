package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.toolkit.VersionTable;
import org.jspecify.annotations.Nullable;

/**
 * The shortcut of a logged read, for engines that have a {@link VersionTable}. It is {@link
 * InvisibleReads}'s read with nothing in the way, cut into pieces that are small enough to inline:
 *
 * <pre>
 * key = key(base, address);  seen = table.word(key);  value = the load;  confirm(key, seen)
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

  /** Returns the word's key, or -1 if the attempt cannot use the shortcut. */
  public int key(Txn tx, Object base, long address) {
    return tx.guard == Turn.NONE ? -1 : table.key(base, address);
  }

  /**
   * Logs the read and returns true, if the value just loaded is the attempt's value of the word.
   */
  public boolean confirm(Txn tx, int key, long seen, long address) {
    EngineLink link = tx.link;
    if (!table.isQuiet(key, seen)
        || gate.turn() != tx.guard
        || link.isAfterSnapshot(VersionTable.version(seen))
        || (link.writtenKeys >>> key & 1) != 0) {
      return false;
    }
    link.topics.read(address);
    return (table.hasObjectKeys() && tx.reads.endsWith(key))
        || tx.reads.tryAdd(key, VersionTable.version(seen));
  }
}
