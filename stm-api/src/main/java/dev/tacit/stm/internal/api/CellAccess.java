package dev.tacit.stm.internal.api;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.WordLog;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The explicit API's access to cells. */
public final class CellAccess {
  private static final long BITS = address("bits", Address.LONG);
  private static final long REF = address("ref", Address.REF);

  /** Set above a copyable object's tag once the block that made it has opened it for writing. */
  private static final long COPIED = 1L << Integer.SIZE;

  private static final AtomicInteger IDENTITIES = new AtomicInteger();

  private CellAccess() {}

  /** Reads the cell's bits. */
  public static long readBits(Txn txn, Cell cell) {
    txn.countExplicitRead();
    long bits = HeapAccess.HEAP.loadBits(check(cell), Address.offset(BITS), Address.LONG);
    return txn.isDirect(BITS) ? bits : txn.readBits(cell, BITS);
  }

  /** Reads the cell's reference. */
  public static @Nullable Object readRef(Txn txn, Cell cell) {
    txn.countExplicitRead();
    Object ref = HeapAccess.HEAP.loadRef(check(cell), Address.offset(REF));
    return txn.isDirect(REF) ? ref : txn.readRef(cell, REF);
  }

  /** Writes the cell's bits. */
  public static void writeBits(Txn txn, Cell cell, long bits) {
    txn.writeBits(check(cell), BITS, bits);
  }

  /** Writes the cell's reference. */
  public static void writeRef(Txn txn, Cell cell, @Nullable Object ref) {
    txn.writeRef(check(cell), REF, ref);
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

  /** Tells whether an undo of the innermost block already covers the cell's reference. */
  public static boolean isWrittenInBlock(Txn txn, Cell cell) {
    WordLog log = txn.logOf(cell);
    return txn.isPrivate(cell) ? tagOf(cell) >= COPIED : log.isInBlock(log.find(cell, REF));
  }

  /** Tells whether the attempt has written the cell's reference. */
  public static boolean isWritten(Txn txn, Cell cell) {
    return txn.logOf(check(cell)).find(cell, REF) >= 0
        || (tagOf(cell) >= COPIED && txn.fresh.birthOf(cell) != FreshObjects.SHARED);
  }

  /** Writes a copyable object's new version. */
  public static void writeVersion(Txn txn, Cell object, Object version) {
    writeRef(txn, object, version);
    if (txn.isPrivate(object)) {
      HeapAccess.store(object, BITS, tagOf(object) | COPIED, null); // No log records this write.
    }
  }

  /** Changes what an outer block wrote to the cell, as if it had written this. */
  public static void amend(Txn txn, Cell cell, Object ref) {
    txn.amend(cell, REF, ref);
  }

  private static void set(Cell cell, long address, long bits, @Nullable Object ref) {
    Txn txn = Txn.running();
    if (txn != null) {
      txn.write(cell, address, bits, ref);
      return;
    }
    Blocks.explicit(
        cell,
        own -> {
          own.write(cell, address, bits, ref);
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
