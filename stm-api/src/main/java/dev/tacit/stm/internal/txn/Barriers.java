package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.SavedRange;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Memory;
import org.jspecify.annotations.Nullable;

/**
 * The heap as one attempt sees it. These reads and writes are right in every {@link Way}. Generated
 * code tries a shortcut first, and comes here when that is closed.
 *
 * <p>Objects that the attempt made are written in place in every way, and the undo log has their
 * old values if an outer block made them. A volatile field is held back even by an attempt that
 * runs alone, unless it is irrevocable, since plain code may act on it.
 */
public final class Barriers {
  /** A redo log this long spares itself the stores that change nothing. */
  private static final int LONG_LOG = 1024;

  private Barriers() {}

  /** Reads a word of bits. */
  public static long readBits(Txn tx, Object base, long address) {
    int entry = findHeldBack(tx, base, address);
    long bits = entry >= 0 ? tx.redo.bits(entry) : Memory.loadBits(base, address);
    if (entry < 0 && needsEngine(tx, base, address)) {
      bits = tx.protocol.readBits(base, address);
    } else if (entry < 0 && tx.past != null) {
      return tx.past.bits(base, address, bits);
    }
    afterRead(tx, base, address);
    return bits;
  }

  /** Reads a reference. */
  public static @Nullable Object readRef(Txn tx, Object base, long address) {
    int entry = findHeldBack(tx, base, address);
    Object ref = entry >= 0 ? tx.redo.ref(entry) : Memory.loadRef(base, address);
    if (entry < 0 && needsEngine(tx, base, address)) {
      ref = tx.protocol.readRef(base, address);
    } else if (entry < 0 && tx.past != null) {
      return tx.past.ref(base, address, ref);
    }
    afterRead(tx, base, address);
    return ref;
  }

  private static int findHeldBack(Txn tx, Object base, long address) {
    return tx.redo.size() > 0 && holdsBack(tx, address) ? tx.redo.find(base, address) : -1;
  }

  /** Follows a load. Reading a fresh object as if it were shared is only slower. */
  private static boolean needsEngine(Txn tx, Object base, long address) {
    if (tx.way != Way.LOGGED || tx.fresh.glanceAt(base) != FreshObjects.SHARED) {
      return false;
    }
    tx.topics.read(address);
    return !tx.calm.tryLog(base, address);
  }

  private static void afterRead(Txn tx, Object base, long address) {
    tx.link.shareSnapshot();
    if (tx.gate.turn() != tx.guard) {
      tx.checkTurn();
      tx.checkAlive();
      tx.polls.onRead(base, address);
    }
  }

  /** Tells whether plain loads give the attempt's value of each of the object's words. */
  public static boolean loadsPlainly(Txn tx, Object base) {
    return Way.loadsPlainly(tx.way)
        && (tx.way == Way.FINAL
            || !tx.redo.hasVolatile()
            || base.getClass().isArray()
            || !tx.redo.hasBase(base));
  }

  /** Writes a word of bits, already narrowed to its width. */
  public static void writeBits(Txn tx, Object base, long address, long bits) {
    write(tx, base, address, bits, null);
  }

  /** Writes a reference. */
  public static void writeRef(Txn tx, Object base, long address, @Nullable Object ref) {
    write(tx, base, address, 0, ref);
  }

  /** Writes a word of either kind. */
  public static void write(Txn tx, Object base, long address, long bits, @Nullable Object ref) {
    if (tx.nesting.readOnly != null) {
      tx.nesting.readOnly.checkWrite(base, address, ref);
    }
    writeCache(tx, base, address, bits, ref);
  }

  /** Acts as {@link #write}, even in a {@link ReadOnlyBlock}. */
  public static void writeCache(
      Txn tx, Object base, long address, long bits, @Nullable Object ref) {
    tx.noteEffect();
    if (holdsBack(tx, address) && tx.fresh.birthOf(base) == FreshObjects.SHARED) {
      holdBack(tx, base, address, bits, ref);
    } else {
      save(tx, base, address);
      HeapAccess.store(base, address, bits, ref);
    }
  }

  private static boolean holdsBack(Txn tx, long address) {
    return !Way.loadsPlainly(tx.way) || (Address.isVolatile(address) && tx.way != Way.FINAL);
  }

  private static void holdBack(Txn tx, Object base, long address, long bits, @Nullable Object ref) {
    if (mayChangeNothing(tx, base, address, bits, ref)
        && (Address.kind(address) == Address.REF
            ? readRef(tx, base, address) == ref
            : readBits(tx, base, address) == bits)) {
      return;
    }
    if (tx.way == Way.READING) {
      tx.admission.holdTurn();
    }
    if (tx.past != null) {
      tx.past.mark(base, address);
    } else {
      tx.snapshot.keeper.keep(base, address);
    }
    int found = tx.redo.find(base, address);
    if (found < 0 && tx.way == Way.LOGGED) {
      tx.link.openForWrite(base, address);
    }
    tx.redo.put(found, base, address, bits, ref);
    if (tx.redo.size() > tx.domain.budget && tx.past == null) {
      tx.becomeFirm();
    }
  }

  /**
   * Tells whether a store may do better as a read. A scratch array is mostly given the values that
   * it has, and to read a word costs a fraction of what it does to own it. A short log keeps such a
   * store, since the read can conflict where the write would not. So does any log while a thread
   * waits, since the store wakes that.
   */
  static boolean mayChangeNothing(
      Txn tx, Object base, long address, long bits, @Nullable Object ref) {
    return tx.redo.size() >= LONG_LOG
        && Address.isElement(address)
        && HeapAccess.bits(base, address) == bits
        && HeapAccess.ref(base, address) == ref
        && tx.waiters.isEmpty();
  }

  /** Precedes a store in place to a word that is not volatile, or is of a fresh object. */
  public static void beforeStore(Txn tx, Object base, long address) {
    if (tx.nesting.readOnly != null) {
      tx.nesting.readOnly.checkWrite(base, address, null);
    }
    save(tx, base, address);
  }

  private static void save(Txn tx, Object base, long address) {
    // An attempt that writes in place saves one word faster than it finds out who made its object.
    boolean needed = needsUndo(tx, base, !Way.writesInPlace(tx.way) || tx.undo.endsWith(base));
    if (needed) {
      if (tx.parent != null) {
        checkNotWrittenByAncestor(tx, base, address);
      }
      if (isKept(tx, base)) {
        tx.snapshot.keeper.keep(base, address);
      }
      tx.undo.save(base, address);
    }
    if (Way.writesInPlace(tx.way)) {
      tx.undo.pace(!needed);
    }
  }

  /**
   * Precedes stores in place to a run of elements, if they may be made so. Tells whether they may.
   */
  public static boolean beforeStores(Txn tx, Object array, int kind, int start, int length) {
    if (!(Way.loadsPlainly(tx.way) && tx.parent == null && !tx.nesting.isReadOnly())
        && !isPrivate(tx, array)) {
      return false;
    }
    if (length > 0 && needsUndo(tx, array, true)) {
      saveRange(tx, array, kind, start, start + length);
    }
    return true;
  }

  /** Precedes a direct twin's loop that is to store to each of these elements, which are many. */
  public static SavedRange beforeLoop(Txn tx, Object array, int from, int to) {
    return needsUndo(tx, array, true)
        ? saveRange(tx, array, HeapAccess.elementKind(array), from, to)
        : SavedRange.NONE;
  }

  private static SavedRange saveRange(Txn tx, Object array, int kind, int from, int to) {
    if (isKept(tx, array)) {
      tx.snapshot.keeper.keep(array, kind, from, to);
    }
    return tx.undo.saveRange(array, kind, from, to);
  }

  /** A snapshot can reach a new object through plain code, and must not find it half made. */
  private static boolean isKept(Txn tx, Object base) {
    return tx.snapshot.keeper.isKeeping() && tx.fresh.birthOf(base) == FreshObjects.SHARED;
  }

  private static boolean needsUndo(Txn tx, Object base, boolean asksBirth) {
    tx.noteEffect();
    long birth = asksBirth || base == tx.fresh.exempt ? birthOf(tx, base) : FreshObjects.SHARED;
    if (isOfBlock(tx, birth)) {
      tx.fresh.exempt = base;
      return false;
    }
    if (birth == FreshObjects.SHARED && tx.way == Way.READING) {
      tx.admission.holdTurn();
    }
    if (tx.undo.isBloated()) {
      tx.nesting.compactUndoLog();
    }
    return true;
  }

  /** An attempt that writes in place loses only time by taking a fresh object for a shared one. */
  private static long birthOf(Txn tx, Object object) {
    return Way.writesInPlace(tx.way) ? tx.fresh.glanceAt(object) : tx.fresh.birthOf(object);
  }

  /** A child runs in place only in its ancestor's turn, whose undo would wipe out its commit. */
  private static void checkNotWrittenByAncestor(Txn tx, Object base, long address) {
    for (Txn outer = tx.parent; outer != null; outer = outer.parent) {
      if (Way.writesInPlace(outer.way)
          && outer.undo.count(base, address) > 0
          && outer.fresh.birthOf(base) == FreshObjects.SHARED) {
        throw tx.fail(
            new IllegalStateException(
                "A transaction started by @NonTransactional code or a class initializer wrote "
                    + HeapAccess.describe(base, address)
                    + ", which the suspended transaction around it has written too. Leave that"
                    + " word to one of them"));
      }
    }
  }

  /** Notes that the attempt made this object. */
  public static void allocated(Txn tx, Object object) {
    if (!tx.fresh.tryAdd(object)) {
      addSlowly(tx, object);
    }
    tx.fresh.exempt = object;
  }

  private static void addSlowly(Txn tx, Object object) {
    if (tx.fresh.add(object) && tx.undo.size() > 0) {
      tx.nesting.compactUndoLog(); // It too holds on to garbage.
    }
  }

  /** Counts an exception from plain code as new, so that it keeps the ones that it suppresses. */
  public static void adopt(Txn tx, Throwable thrown) {
    if (birthOf(tx, thrown) == FreshObjects.SHARED
        && !tx.redo.hasBase(thrown)
        && !tx.undo.hasLately(thrown)) {
      addSlowly(tx, thrown);
    }
  }

  /**
   * Tells whether the innermost block is known to have made this object, so that plain code may
   * write it.
   */
  public static boolean isPrivate(Txn tx, Object object) {
    tx.noteEffect();
    return object == tx.fresh.exempt || isOfBlock(tx, birthOf(tx, object));
  }

  /** Tells whether the innermost block made this object. */
  public static boolean isMadeInBlock(Txn tx, Object object) {
    return isOfBlock(tx, tx.fresh.birthOf(object));
  }

  private static boolean isOfBlock(Txn tx, long birth) {
    ReadOnlyBlock readOnly = tx.nesting.readOnly;
    return birth >= tx.nesting.birth && (readOnly == null || !readOnly.hasGivenUp(birth));
  }

  /** Tells whether the attempt's writes to shared words go to the heap. */
  public static boolean writesInPlace(Txn tx) {
    return Way.writesInPlace(tx.way);
  }
}
