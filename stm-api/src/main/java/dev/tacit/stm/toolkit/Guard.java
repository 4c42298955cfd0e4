package dev.tacit.stm.toolkit;

import org.jspecify.annotations.Nullable;

/**
 * What guards the words under one key, as it was at one instant: an ownership record, or a bucket
 * of locators. Its changes are compare-and-sets that fail if it has changed since.
 */
public interface Guard {
  /** Returns its links. */
  Links links();

  /** Tells whether this commit, which has passed its CAS, is an owner. */
  boolean isOwnedBy(Commit commit);

  /** Returns the value that an owner has by now committed for the word, if any. */
  @Nullable WordValue committedValue(WordValue word);

  /** Changes the links. */
  boolean relink(Links links);

  /** Removes a committed owner, advances the version, and changes the links. */
  boolean disown(Commit commit, Links links);
}
