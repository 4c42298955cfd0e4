package dev.tacit.stm.toolkit;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds handles to Tacit's own fields. */
public final class Handles {
  private Handles() {}

  /** Returns the handle of an instance field. */
  public static VarHandle field(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner.getName() + "." + name, e);
    }
  }
}
