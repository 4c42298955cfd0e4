package dev.tacit.stm.internal.turns;

import org.jspecify.annotations.Nullable;

/** A thread's transaction, as the rivals that wait for it see it. Any thread may call these. */
public interface Holder {
  /** Returns the number by which a {@link Turn} names it. */
  int id();

  /** Returns its thread, unless that has ended. */
  @Nullable Thread thread();

  /** Returns how long it waits for a holder that is at work. */
  long patienceNanos(Holder holder);

  /** Tells whether it should give way to a rival of this patience, that has waited so long. */
  boolean hasOutstayed(long waitedNanos, long patienceNanos);

  /** Tells whether it keeps its turn even while it blocks. */
  boolean isFirm();

  /** Asks it to roll back at its next poll. */
  void askToLeave();

  /** Undoes its writes for it. The caller has taken its turn, while it could not touch its logs. */
  void evict();
}
