package dev.tacit.stm.spi;

/** What the runtime offers a {@link Protocol}. Only Tacit implements this interface. */
public interface Attempt {
  /** Returns the log of reads, which the runtime empties after each attempt. */
  ReadLog reads();

  /** Aborts the attempt, because a word under this key changed. Throw the result. */
  Error conflict(int key);

  /** Aborts the attempt, because a rival asked for that over this key. Throw the result. */
  Error defeated(int key);

  /** Returns this thread's contention manager, for rivals to see. */
  ContentionManager manager();

  /**
   * Tells the manager of the blocks opened since the last call: those in {@link #reads()}, and this
   * many more that are opened for writing.
   */
  void opened(int written);

  /**
   * Settles one round of a conflict with an active enemy. Either it returns true, and the caller
   * should abort the enemy, or it waits for a while and returns false.
   *
   * @param tries how many times the caller has now found this enemy in its way, from 1
   */
  boolean contend(ContentionManager enemy, int tries);

  /**
   * Notes that another transaction got to a key first, so that the engine must start over on it. An
   * attempt that is overtaken too often is aborted here, and so earns priority.
   */
  void overtaken(int key);

  /** Returns a second log, for the keys that the engine owns. It is emptied after each attempt. */
  ReadLog owned();

  /**
   * Announces that the running commit owns every word that it writes. Call it before the last
   * validation. Only a protocol that supports snapshots need call it; see {@code toolkit.Owner}.
   */
  void acquired();

  /** Returns the means of safe hand-off. */
  CommitSlot slot();
}
