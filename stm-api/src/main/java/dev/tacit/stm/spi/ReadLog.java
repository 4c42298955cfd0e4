package dev.tacit.stm.spi;

/** The keys that an attempt has read, each with the version that it saw. */
public interface ReadLog {
  /** The largest key. */
  int MAX_KEY = (1 << 26) - 1;

  /**
   * Records a read. The runtime may drop a later entry for the same key, and reorder entries, so an
   * attempt must not go on after it has seen two versions of one key.
   */
  void add(int key, long version);

  /** Acts as {@link #add}, unless the last entry is the same. Returns whether it added one. */
  boolean addUnlessRepeated(int key, long version);

  /** Returns the number of entries. */
  int size();

  /** Returns the key of an entry. */
  int key(int entry);

  /** Returns the version of an entry. */
  long version(int entry);
}
