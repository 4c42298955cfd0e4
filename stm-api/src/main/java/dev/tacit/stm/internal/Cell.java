package dev.tacit.stm.internal;

import org.jspecify.annotations.Nullable;

/** The word behind each of the explicit API's references. Only {@link Cells} touches it. */
public abstract class Cell {
  long bits;
  @Nullable Object ref;

  /** Creates a cell with both of its fields. */
  protected Cell(long bits, @Nullable Object ref) {
    this.bits = bits;
    this.ref = ref;
  }
}
