package dev.tacit.stm.internal.txn;

/**
 * The ways in which an attempt runs, and the moves between them.
 *
 * <pre>
 *              turn            reads            writes                 others
 *   LOGGED     open or leased  by the engine    held back              run beside it, or wait
 *   BUFFERED   leased          load and check   held back              wait, and may take the turn
 *   SNAPSHOT   none            load, or kept    none                   run beside it
 *   READING    free, a seat    plain loads      none yet               read beside it
 *   ALONE      held            plain loads      in place, with undo    wait, and may ask it to leave
 *   AWAY       leased          none             in place, or hidden    wait, and may evict it
 *   EXCLUSIVE  held            plain loads      in place, with undo    wait, and may ask it to leave
 *   FINAL      held            plain loads      in place, with undo    wait
 *
 *   IDLE      -&gt; LOGGED, BUFFERED, READING, ALONE, EXCLUSIVE    {@link Admission} chooses
 *   IDLE      -&gt; SNAPSHOT    in a {@link Snapshot}, to its end
 *   READING   -&gt; ALONE       at its first write to a shared word, or before it may block
 *   ALONE     -&gt; AWAY        while it takes a monitor or runs outside code; see {@link Absence}
 *   AWAY      -&gt; ALONE       on its return; or EVICTED, if a rival has taken the turn
 *   READING   -&gt; EVICTED     when code outside it starts a transaction on its thread
 *   LOGGED, BUFFERED, ALONE -&gt; EXCLUSIVE    when what it holds back outgrows the budget
 *   any other -&gt; FINAL       when it becomes irrevocable
 *   any       -&gt; IDLE        when it commits or is rolled back
 * </pre>
 *
 * No move leads back to holding writes back, so code that began with plain loads may go on with
 * them. An attempt that needs such a move {@linkplain Txn#restart starts again}. In any way it may
 * also be doomed, which is for good. Ways are numbers, since storing a reference costs a garbage
 * collector's barrier.
 */
final class Way {
  static final int IDLE = 0;
  static final int EVICTED = 1;
  static final int LOGGED = 2;
  static final int BUFFERED = 3;
  static final int SNAPSHOT = 4;
  static final int READING = 5;
  static final int AWAY = 6;
  static final int ALONE = 7;
  static final int EXCLUSIVE = 8;
  static final int FINAL = 9;

  private Way() {}

  /** Tells whether the heap has the attempt's value of every word but some volatile ones. */
  static boolean loadsPlainly(int way) {
    return way >= READING;
  }

  /** Tells whether the attempt may store to shared words. */
  static boolean writesInPlace(int way) {
    return way >= ALONE;
  }

  /** Tells whether the attempt keeps its turn whatever it calls. */
  static boolean isFirm(int way) {
    return way >= EXCLUSIVE;
  }
}
