package dev.tacit.stm.spi;

/**
 * Tells other threads that this one may still store to the heap. The runtime holds a slot for an
 * attempt during {@link Protocol#commit}. Only Tacit implements this interface.
 */
public interface CommitSlot {
  /** The number of slots. */
  int LIMIT = 1 << 14;

  /** Returns the number of the slot that the running commit holds, and no other does. */
  int number();

  /**
   * Waits for the exposed commits that may have read a key in {@link Attempt#owned()}. Call it when
   * all those are acquired, while not exposed, and before storing anything.
   */
  void handOff();

  /** Announces that the running commit is about to validate words that it does not own. */
  void expose();

  /** Ends an {@link #expose}: after the last store, or before waiting for anything. */
  void conceal();

  /** Holds a slot for the length of a task that stores another transaction's committed words. */
  void help(Runnable task);
}
