package dev.tacit.stm.toolkit;

/**
 * A protocol that supports snapshots. Its commit calls {@link Attempt#acquired} once it owns every
 * word that it writes. With any other protocol, a snapshot runs alone.
 */
public interface Owner {
  /** Tells whether no rival has aborted the running commit, which may then have lost its words. */
  boolean isActive();

  /** Returns the last committed value of a word that the running commit has acquired. */
  WordValue committedValue(Object base, long address);
}
