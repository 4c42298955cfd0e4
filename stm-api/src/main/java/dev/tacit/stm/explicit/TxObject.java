package dev.tacit.stm.explicit;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.api.CellAccess;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * A mutable object that transactions share by copying it. Open it with {@link Transaction#openRead}
 * or {@link Transaction#openWrite}.
 *
 * @param <T> the object's state; a committed version of it is never changed again
 */
public final class TxObject<T> extends Cell {
  private final UnaryOperator<T> copier;

  /**
   * Creates an object.
   *
   * @param initial its first version, which the caller must not change afterwards
   * @param copier returns a new version that shares no mutable state with its argument
   */
  public TxObject(T initial, UnaryOperator<T> copier) {
    super(CellAccess.nextIdentity(), Objects.requireNonNull(initial, "initial"));
    this.copier = Objects.requireNonNull(copier, "copier");
  }

  @SuppressWarnings("ReferenceEquality") // An equal copy is right; the same object is not.
  T copy(T version) {
    T copy = copier.apply(version);
    if (copy == null || copy == version) {
      throw new IllegalStateException(
          "The copier of a TxObject returned null or its argument; it must return a new object");
    }
    return copy;
  }
}
