package dev.tacit.stm.spi;

/**
 * Decides, for one thread, who gives way when two transactions want one block: an ownership record
 * or an object. No decision can make a result wrong.
 *
 * <p>The runtime does the waiting, and calls an instance from one thread at a time, except for
 * {@link #priority()} and whatever a manager asks of its enemy. No method may throw, block or run a
 * transaction. Attempts that run alone have no rivals and are not reported.
 */
public interface ContentionManager {
  /** Returns how long to wait before the next attempt starts; zero to start now. */
  default long startDelayNanos() {
    return 0;
  }

  /** An attempt begins. */
  default void onBegin() {}

  /** The attempt is trying to open a block, and has found a new enemy holding it. */
  default void onOpening() {}

  /** The attempt has opened this many more blocks. Reports come in batches, before they matter. */
  default void onOpened(int blocks) {}

  /** The transaction is over: it committed, ended in an exception, or went to sleep in retry. */
  default void onCommit() {}

  /** The attempt reached its commit and failed there. The transaction will run again. */
  default void onFailedCommit() {
    onAbort();
  }

  /** The attempt was aborted before its commit. The transaction will run again. */
  default void onAbort() {}

  /**
   * Tells whether to abort the enemy now. If not, the runtime waits for {@link #backoffNanos} and
   * looks again.
   *
   * @param enemy the manager, of the same class, of the transaction that holds the block
   * @param tries how many times the attempt has now found this enemy on this block, from 1
   */
  boolean shouldAbort(ContentionManager enemy, int tries);

  /** Returns how long to wait after that many tries. */
  long backoffNanos(int tries);

  /** Returns this transaction's standing, higher being better. Rivals call it from any thread. */
  default long priority() {
    return 0;
  }
}
