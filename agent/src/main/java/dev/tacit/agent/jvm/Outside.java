package dev.tacit.agent.jvm;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.util.function.Supplier;

/** Runs the agent's own work, and class loaders, outside the transaction. */
public final class Outside {
  public static final Class<?> BRIDGE = Jvm.jdkClass(Bytecode.BRIDGE.replace('/', '.'));

  private static final MethodHandle RESERVE_STACK =
      Jvm.function(BRIDGE, "reserveStackForLinking", void.class);

  private Outside() {}

  /** Overflows the stack now, if work that initializes classes might. */
  public static void reserveStack() {
    try {
      RESERVE_STACK.invokeExact();
    } catch (Throwable overflow) {
      throw Jvm.rethrow(overflow);
    }
  }

  public static <T> T suspended(Supplier<T> work) {
    reserveStack();
    Txn tx = Txn.running();
    if (tx == null) {
      return work.get();
    }
    tx.absence.beforeLinking();
    T result;
    try {
      result = work.get();
    } catch (Throwable thrown) {
      tx.absence.afterThrow();
      throw thrown;
    }
    tx.absence.afterLinking();
    return result;
  }

  /** Initializes a class, and tells whether it is done: it is not if this thread is still at it. */
  public static boolean initialize(Class<?> type) {
    return Jvm.MACHINE.isInitialized(type)
        || suspended(
            () -> {
              Jvm.MACHINE.initialize(type);
              return Jvm.MACHINE.isInitialized(type);
            });
  }
}
