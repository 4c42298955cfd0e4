package dev.tacit.stm.internal.logs;

import org.jspecify.annotations.Nullable;

/**
 * Follows a thread's attempts through libraries and monitors, which only the agent can see. It
 * keeps positions in the logs, and has a say in what a rollback takes back.
 */
public interface Escort {
  /**
   * Tells whether it holds positions in the undo log, so that the entries before them must stay.
   */
  boolean holdsPositions();

  /** Tells whether a call into a library is open, whose writes must be told from the others. */
  boolean isInCall();

  /** Notes that a library has called the program's own code. Returns what {@link #leave} takes. */
  int enterOwn();

  /** Ends a crossing between the program and a library, and any that began inside it. */
  void leave(int crossing);

  /** Precedes a compaction, and returns the first entry of the undo log that may move. */
  int beforeCompaction();

  /** Precedes an exchange of the undo log's entries with the heap, and drops those that stay. */
  void beforeExchange(int from);

  /** Follows such an exchange, and any other change to the log that a barrier has not made. */
  void afterExchange();

  /** Notes that the old values of held-back writes join the undo log, before this entry. */
  void inserted(int entry, int count);

  /**
   * Returns a monitor under which the attempt has held writes back, if any. A commit holds it, so
   * that no plain write under it goes unseen. To hold more than one could deadlock.
   */
  @Nullable Object monitorAtStake();

  /** Precedes the storing of held-back writes, which may yet fail. */
  void beforeWriteBack(boolean hasReadLog);

  /** Follows it, if it did not. */
  void afterWriteBack();

  /** Lets go of all that the attempt showed it. */
  void endAttempt();
}
