package dev.tacit.stm.internal.turns;

import dev.tacit.stm.toolkit.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A stretch of an open turn in which nobody stores to the heap. While it lasts, a read need not
 * look at the engine's records, which mostly miss the cache: it is enough that this one word is
 * unchanged.
 *
 * <pre>
 *   restless  --propose-->  proposed  --no slot is busy-->  calm
 *   proposed, calm  --a commit claims a slot, or the turn ends-->  restless, with the next count
 * </pre>
 *
 * A proposer sets the word and then looks at the slots and the turn; a writer changes one of those
 * and then looks at the word. So one sees the other. While all transactions write, none proposes,
 * and the word is only ever read.
 */
public final class Calm {
  /** Stands for no calm. The word never has this value. */
  public static final long NONE = -1;

  private static final VarHandle WORD =
      Handles.field(MethodHandles.lookup(), Calm.class, "word", long.class);
  private static final int PROPOSED = 1;
  private static final int CALM = 2;
  private static final int COUNT = 4;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private volatile long word;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long after1, after2, after3, after4, after5, after6, after7;

  public long word() {
    return word;
  }

  public static boolean isCalm(long word) {
    return (word & (COUNT - 1)) == CALM;
  }

  /** Proposes a calm. Returns the proposal, or {@link #NONE} if there is one already. */
  public long propose() {
    long seen = word;
    return (seen & (COUNT - 1)) == 0 && WORD.compareAndSet(this, seen, seen + PROPOSED)
        ? seen + PROPOSED
        : NONE;
  }

  /** Starts the calm, unless a writer has come since it was proposed. */
  public void confirm(long proposal) {
    WORD.compareAndSet(this, proposal, proposal - PROPOSED + CALM);
  }

  /** Ends any calm or proposal. The caller has claimed a slot or taken the turn. */
  public void disturb() {
    for (long seen = word; (seen & (COUNT - 1)) != 0; seen = word) {
      if (WORD.compareAndSet(this, seen, (seen & -COUNT) + COUNT)) {
        return;
      }
    }
  }
}
