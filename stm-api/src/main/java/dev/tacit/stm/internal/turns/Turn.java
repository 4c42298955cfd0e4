package dev.tacit.stm.internal.turns;

/**
 * A stretch of time in which either all threads may run transactions, or one. It is one word, so
 * that one CAS changes it and one load tells an attempt whether its turn is still on.
 *
 * <pre>
 *   63 ... 32  31 ... 3     2     1 0
 *  [  count  ][   0    ][readers][0 0]  FREE:   no writer; whoever comes may take the heap
 *  [  count  ][  count  ][ number ][   0   ][0 1]  OPEN:   all threads, through the engine
 *  [  count  ][ holder ][   0   ][1 0]  HELD:   one thread, and only it can end the turn
 *  [  count  ][ holder ][ dirty ][1 1]  LEASED: one thread, and a rival may take the turn from it
 * </pre>
 *
 * <em>Readers</em> says that some may be in their {@link Seats}. <em>Dirty</em> says that the
 * holder has writes in place, which whoever takes the turn must undo. Each take raises the count,
 * and each open turn has the next number too, so a word comes again only if both have wrapped.
 */
public final class Turn {
  /** Stands for no turn. The gate never shows it. */
  public static final long NONE = -1;

  private static final int KIND = 3;
  private static final int FREE = 0;
  private static final int OPEN = 1;
  private static final int HELD = 2;
  private static final int LEASED = 3;
  private static final int MARK = 4;
  private static final int HOLDER_SHIFT = 3;
  private static final long COUNT = 1L << 32;

  /** Holders are numbered below this. */
  public static final int HOLDERS = (1 << (Integer.SIZE - HOLDER_SHIFT)) - 1;

  private Turn() {}

  public static boolean isFree(long turn) {
    return (turn & KIND) == FREE;
  }

  public static boolean isOpen(long turn) {
    return (turn & KIND) == OPEN;
  }

  public static boolean isLeased(long turn) {
    return (turn & KIND) == LEASED;
  }

  /** Tells whether the turn is one thread's. */
  public static boolean hasHolder(long turn) {
    return (turn & HELD) != 0;
  }

  public static int holder(long turn) {
    return (int) turn >>> HOLDER_SHIFT;
  }

  static boolean isFreeOfReaders(long turn) {
    return (turn & (KIND | MARK)) == FREE;
  }

  static boolean isDirty(long turn) {
    return (turn & (KIND | MARK)) == (LEASED | MARK);
  }

  /** Tells whether the heap may hold a write that is not committed, or come to with no CAS. */
  public static boolean mayBeWrittenIn(long turn) {
    return hasHolder(turn) && (!isLeased(turn) || isDirty(turn));
  }

  static long withReaders(long free) {
    return free | MARK;
  }

  static long openAfter(long turn, int number) {
    return freeAfter(turn) | Integer.toUnsignedLong(number << HOLDER_SHIFT) | OPEN;
  }

  static long freeAfter(long turn) {
    return turn & -COUNT;
  }

  static long heldAfter(long turn, int holder) {
    return (turn & -COUNT) + COUNT + ((long) holder << HOLDER_SHIFT) + HELD;
  }

  static long leased(long held, boolean dirty) {
    return held | LEASED | (dirty ? MARK : 0);
  }

  /** Returns the held turn that a leased one came from. Any other turn is returned as it is. */
  public static long held(long turn) {
    return isLeased(turn) ? (turn & ~(KIND | MARK)) | HELD : turn;
  }
}
