package dev.tacit.wstm;

import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.WordValue;
import org.jspecify.annotations.Nullable;

/**
 * An ownership record at one instant, unpacked. Only contended paths make one.
 *
 * @param word what the table held
 * @param version meaningful only while there is no owner
 */
record Orec(OrecTable table, int key, long word, long version, long owner, Links links)
    implements Guard {
  static final long UNKNOWN_VERSION = -1;

  boolean isOwned() {
    return owner != OrecWord.NOBODY;
  }

  boolean isUnchanged() {
    return table.getVolatile(key) == word;
  }

  boolean acquire(long newOwner) {
    return table.replace(this, version, newOwner, links);
  }

  /** Removes an owner that aborted, and puts back the version from before it. */
  boolean restore(long oldVersion) {
    return table.replace(this, oldVersion, OrecWord.NOBODY, links);
  }

  /** Removes the owner, and moves on to a version above any that the orec has had. */
  boolean evict(Links newLinks) {
    long next = table.clock.versionAfter(table.descriptorOf(owner).ceiling());
    return table.replace(this, next, OrecWord.NOBODY, newLinks);
  }

  /** Returns the owner's writes, if it has committed and has yet to finish. */
  @Nullable Commit commit() {
    return isOwned() ? table.descriptorOf(owner).commitOf(owner) : null;
  }

  @Override
  public boolean isOwnedBy(Commit commit) {
    return commit() == commit;
  }

  @Override
  public @Nullable WordValue committedValue(WordValue pinned) {
    Commit commit = commit();
    return commit == null ? null : commit.valueOf(key, pinned);
  }

  @Override
  public boolean relink(Links newLinks) {
    return table.replace(this, version, owner, newLinks);
  }

  @Override
  public boolean disown(Commit commit, Links newLinks) {
    return evict(newLinks);
  }
}
