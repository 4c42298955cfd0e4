package dev.tacit.stm.explicit;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.api.CellAccess;

/** A transactional {@code long}: a {@link Ref} without boxing. */
public final class LongRef extends Cell {
  /** Creates a reference to the value. */
  public LongRef(long initial) {
    super(initial, null);
  }

  /** Returns the value. */
  public long get() {
    return CellAccess.getBits(this);
  }

  /** Sets the value. */
  public void set(long value) {
    CellAccess.setBits(this, value);
  }
}
