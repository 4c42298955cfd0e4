package dev.tacit.stm.internal.api;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The explicit API's access to cells. */
public final class CellAccess {
  private static final long BITS = address("bits", Address.LONG);
  private static final long REF = address("ref", Address.REF);

  /** Set above a copyable object's tag once the attempt that made it has opened it for writing. */
  private static final long COPIED = 1L << Integer.SIZE;

  private static final AtomicInteger IDENTITIES = new AtomicInteger();

  private CellAccess() {}

  /** Reads the cell's bits. */
  public static long readBits(Txn txn, Cell cell) {
    txn.polls.countExplicitRead();
    return Barriers.readBits(txn, check(cell), BITS);
  }

  /** Reads the cell's reference. */
  public static @Nullable Object readRef(Txn txn, Cell cell) {
    txn.polls.countExplicitRead();
    return Barriers.readRef(txn, check(cell), REF);
  }

  /** Writes the cell's bits. */
  public static void writeBits(Txn txn, Cell cell, long bits) {
    Barriers.writeBits(txn, check(cell), BITS, bits);
  }

  /** Writes the cell's reference. */
  public static void writeRef(Txn txn, Cell cell, @Nullable Object ref) {
    Barriers.writeRef(txn, check(cell), REF, ref);
  }

  /** Reads in the running transaction, or in a new one. */
  public static long getBits(Cell cell) {
    Txn txn = Txn.running();
    return txn != null ? readBits(txn, cell) : Blocks.explicit(cell, own -> readBits(own, cell));
  }

  /** Reads in the running transaction, or in a new one. */
  @SuppressWarnings("NullAway") // The block's result may be null.
  public static @Nullable Object getRef(Cell cell) {
    Txn txn = Txn.running();
    return txn != null ? readRef(txn, cell) : Blocks.explicit(cell, own -> readRef(own, cell));
  }

  /** Writes in the running transaction, or in a new one. */
  public static void setBits(Cell cell, long bits) {
    set(cell, BITS, bits, null);
  }

  /** Writes in the running transaction, or in a new one. */
  public static void setRef(Cell cell, @Nullable Object ref) {
    set(cell, REF, 0, ref);
  }

  /** Returns a tag for a copyable object to keep in its bits. It is never zero. */
  public static long nextIdentity() {
    return Integer.toUnsignedLong(IDENTITIES.getAndAdd(2) + 1);
  }

  /** Reads a copyable object so that {@link #release} can find the entry in the log. */
  public static Object open(Txn txn, Cell object) {
    txn.reads.tagWith((int) tagOf(check(object)));
    try {
      return Objects.requireNonNull(readRef(txn, object));
    } finally {
      txn.reads.tagWith(0);
    }
  }

  /** Drops a copyable object from the read log, unless it is written too. */
  public static void release(Txn txn, Cell object) {
    if (txn.reads.size() > 0 && !isWritten(txn, object)) {
      txn.reads.remove(txn.protocol.key(object, REF), (int) tagOf(object));
    }
  }

  /** Tells whether an undo of the innermost block is known to cover the cell's reference. */
  public static boolean isWrittenInBlock(Txn txn, Cell cell) {
    return isFresh(txn, cell)
        ? Barriers.isMadeInBlock(txn, cell) && tagOf(cell) >= COPIED
        : txn.redo.isInBlock(txn.redo.find(cell, REF));
  }

  /** Tells whether the attempt has written the cell's reference. */
  public static boolean isWritten(Txn txn, Cell cell) {
    return isFresh(txn, check(cell)) ? tagOf(cell) >= COPIED : txn.redo.find(cell, REF) >= 0;
  }

  /**
   * Writes a copyable object's new version. The undo log cannot be searched, so this leaves a sign.
   */
  public static void writeVersion(Txn txn, Cell object, Object version) {
    writeRef(txn, object, version);
    if (isFresh(txn, object)) {
      writeBits(txn, object, tagOf(object) | COPIED);
    } else if (Barriers.writesInPlace(txn)) {
      txn.redo.put(txn.redo.find(object, REF), object, REF, 0, version);
    }
  }

  /** Changes what an outer block wrote to the cell, as if it had written this. */
  public static void amend(Txn txn, Cell cell, Object ref) {
    int entry = txn.redo.find(cell, REF);
    if (entry >= 0) {
      txn.redo.set(entry, 0, ref);
    }
    if (entry < 0 || Barriers.writesInPlace(txn)) {
      HeapAccess.store(cell, REF, 0, ref);
    }
  }

  private static boolean isFresh(Txn txn, Cell cell) {
    return txn.fresh.birthOf(cell) != FreshObjects.SHARED;
  }

  private static void set(Cell cell, long address, long bits, @Nullable Object ref) {
    Txn txn = Txn.running();
    if (txn != null) {
      Barriers.write(txn, cell, address, bits, ref);
      return;
    }
    Blocks.explicit(
        cell,
        own -> {
          Barriers.write(own, cell, address, bits, ref);
          return true;
        });
  }

  private static long tagOf(Cell object) {
    return HeapAccess.bits(object, BITS);
  }

  private static Cell check(Cell cell) {
    return Objects.requireNonNull(cell, "Cannot access a null reference");
  }

  private static long address(String field, int kind) {
    return Address.ofField(
        HeapAccess.HEAP.fieldOffset(Cell.class, field), kind, false, "Cell." + field);
  }
}
