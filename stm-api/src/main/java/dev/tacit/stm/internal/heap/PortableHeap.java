package dev.tacit.stm.internal.heap;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.Heap;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The heap without the agent, on supported JDK calls alone. It reaches what the explicit API can
 * name: cells, and arrays of {@code int}, {@code long} and references.
 */
final class PortableHeap implements Heap {
  private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle REFS = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final VarHandle CELL_BITS = ofCell("bits", long.class);
  private static final VarHandle CELL_REF = ofCell("ref", Object.class);

  /** Elements lie four bytes apart, whatever their type. */
  private static final int ELEMENT_SHIFT = 2;

  @Override
  public long loadBits(Object base, long offset, int kind) {
    if (kind == Address.INT) {
      return (int) INTS.getVolatile((int[]) base, index(offset));
    }
    return base instanceof Cell cell
        ? (long) CELL_BITS.getVolatile(cell)
        : (long) LONGS.getVolatile((long[]) base, index(offset));
  }

  @Override
  public @Nullable Object loadRef(Object base, long offset) {
    return base instanceof Cell cell
        ? (Object) CELL_REF.getVolatile(cell)
        : (Object) REFS.getVolatile((Object[]) base, index(offset));
  }

  @Override
  public void storeBits(Object base, long offset, int kind, long bits) {
    if (kind == Address.INT) {
      INTS.setRelease((int[]) base, index(offset), (int) bits);
    } else if (base instanceof Cell cell) {
      CELL_BITS.setRelease(cell, bits);
    } else {
      LONGS.setRelease((long[]) base, index(offset), bits);
    }
  }

  @Override
  public void storeRef(Object base, long offset, @Nullable Object ref) {
    if (base instanceof Cell cell) {
      CELL_REF.setRelease(cell, ref);
    } else {
      REFS.setRelease((Object[]) base, index(offset), ref);
    }
  }

  @Override
  public boolean casBits(Object base, long offset, int kind, long expected, long bits) {
    if (kind == Address.INT) {
      return INTS.compareAndSet((int[]) base, index(offset), (int) expected, (int) bits);
    }
    return base instanceof Cell cell
        ? CELL_BITS.compareAndSet(cell, expected, bits)
        : LONGS.compareAndSet((long[]) base, index(offset), expected, bits);
  }

  @Override
  public boolean casRef(Object base, long offset, @Nullable Object expected, @Nullable Object ref) {
    return base instanceof Cell cell
        ? CELL_REF.compareAndSet(cell, expected, ref)
        : REFS.compareAndSet((Object[]) base, index(offset), expected, ref);
  }

  @Override
  public long elementOffset(int kind, int index) {
    return (long) index << ELEMENT_SHIFT;
  }

  /** The kind of a word tells a cell's two fields apart. */
  @Override
  public long fieldOffset(Class<?> owner, String name) {
    return 0;
  }

  private static int index(long offset) {
    return (int) (offset >> ELEMENT_SHIFT);
  }

  private static VarHandle ofCell(String field, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(Cell.class, MethodHandles.lookup())
          .findVarHandle(Cell.class, field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cell." + field, e);
    }
  }
}
