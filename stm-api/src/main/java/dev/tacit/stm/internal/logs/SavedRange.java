package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.toolkit.Step;
import java.lang.reflect.Array;

/** The old values of a run of an array's elements. It stands for them all in an {@link UndoLog}. */
public final class SavedRange {
  private static final Object NO_ARRAY = new int[0];

  /** Stands for a run that needed no saving. */
  public static final SavedRange NONE = new SavedRange();

  private Object array = NO_ARRAY;
  private Object copy = NO_ARRAY;
  private int kind;
  private int copied;

  /** The index in the array of the copy's first element. */
  private int origin;

  int from;
  int to;

  SavedRange() {}

  /** Saves these elements. It keeps the buffer of its last use, if that fits. */
  void save(Object source, int wordKind, int start, int end) {
    Class<?> type = wordKind == Address.REF ? Object[].class : source.getClass();
    if (copy.getClass() != type || Array.getLength(copy) < end - start) {
      copy = Array.newInstance(type.getComponentType(), end - start);
    }
    System.arraycopy(source, start, copy, 0, end - start);
    copied = end - start;
    array = source;
    kind = wordKind;
    origin = start;
    from = start;
    to = end;
  }

  /** Forgets the elements outside these bounds, which were not written after all. */
  public void cut(int start, int end) {
    if (this != NONE) {
      from = Math.max(from, start);
      to = Math.max(from, Math.min(to, end));
    }
  }

  /** Returns an array that has the old values, and perhaps some others. */
  public Object oldValues() {
    return copy;
  }

  /** Returns a range that has only these of its elements. */
  SavedRange slice(int start, int end) {
    if (start == from && end == to) {
      return this;
    }
    SavedRange slice = new SavedRange();
    slice.save(copy, kind, start - origin, end - origin);
    slice.array = array;
    slice.origin = start;
    slice.from = start;
    slice.to = end;
    return slice;
  }

  /** Lets go of all but an empty buffer of at most this length. */
  void release(int kept) {
    array = NO_ARRAY;
    if (Array.getLength(copy) > kept) {
      copy = NO_ARRAY;
    } else if (copy instanceof Object[] refs) {
      Nulls.fill(refs, 0, copied);
    }
  }

  boolean covers(Object other, int start, int end) {
    return array == other && from <= start && end <= to;
  }

  int length() {
    return to - from;
  }

  long addressOf(int index) {
    return HeapAccess.element(kind, index);
  }

  void forEachOldValue(UndoLog.ValueVisitor visitor) {
    for (int index = from; index < to; index++) {
      long saved = addressOf(index - origin);
      visitor.visit(
          array, addressOf(index), HeapAccess.bits(copy, saved), HeapAccess.ref(copy, saved));
    }
  }

  /** Exchanges its values with the array's. It allocates nothing. */
  void exchange() {
    for (int index = from; index < to; index++) {
      long address = addressOf(index);
      long saved = addressOf(index - origin);
      long bits = HeapAccess.bits(array, address);
      Object ref = HeapAccess.ref(array, address);
      Step.STORE.reach();
      HeapAccess.store(array, address, HeapAccess.bits(copy, saved), HeapAccess.ref(copy, saved));
      HeapAccess.store(copy, saved, bits, ref);
    }
  }
}
