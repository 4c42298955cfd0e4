package dev.tacit.stm.internal;

import org.jspecify.annotations.Nullable;

/**
 * The word behind each of the explicit API's references, whose fields are reached by address.
 *
 * <p>It keeps this name and package. It is the common superclass of public classes, so javac writes
 * it into programs that never name it.
 */
public abstract class Cell {
  long bits;
  @Nullable Object ref;

  /** Creates a cell with both of its fields. */
  protected Cell(long bits, @Nullable Object ref) {
    this.bits = bits;
    this.ref = ref;
  }
}
