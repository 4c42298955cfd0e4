package dev.tacit.stm.explicit;

import dev.tacit.stm.internal.Cell;
import dev.tacit.stm.internal.api.CellAccess;
import org.jspecify.annotations.Nullable;

/**
 * A transactional reference. Its methods join the running transaction, explicit or {@code @Atomic};
 * outside one, each call is a transaction of its own.
 *
 * @param <T> the value, best immutable: without the agent only the reference is protected
 */
public final class Ref<T extends @Nullable Object> extends Cell {
  /** Creates a reference to the value. */
  public Ref(T initial) {
    super(0, initial);
  }

  /** Returns the value. */
  @SuppressWarnings({"unchecked", "NullAway"}) // Only a T is ever stored.
  public T get() {
    return (T) CellAccess.getRef(this);
  }

  /** Sets the value. */
  public void set(T value) {
    CellAccess.setRef(this, value);
  }
}
