package dev.tacit.agent.jvm;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.util.function.Supplier;

/** Runs the agent's own work, and class loaders and initializers, outside the transaction. */
public final class Outside {
  public static final Class<?> BRIDGE = Jvm.jdkClass(Bytecode.BRIDGE.replace('/', '.'));

  private static final MethodHandle RESERVE_STACK =
      Jvm.function(BRIDGE, "reserveStackForLinking", void.class);

  private Outside() {}

  public static <T> T suspended(Supplier<T> work) {
    try {
      RESERVE_STACK.invokeExact();
    } catch (Throwable overflow) {
      throw Jvm.rethrow(overflow);
    }
    Txn tx = Txn.running();
    if (tx == null) {
      return work.get();
    }
    tx.suspend();
    try {
      return work.get();
    } finally {
      tx.resume();
    }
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
