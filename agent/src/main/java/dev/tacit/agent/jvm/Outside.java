package dev.tacit.agent.jvm;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the agent's own work, and class loaders and initializers, outside the transaction. */
public final class Outside {
  public static final Class<?> BRIDGE = Jvm.jdkClass(Bytecode.BRIDGE.replace('/', '.'));

  private static final MethodHandle RESERVE_STACK =
      Jvm.function(BRIDGE, "reserveStackForLinking", void.class);

  /** The innermost initializer that this thread is running. */
  private static final ThreadLocal<@Nullable Suspension> INITIALIZER = new ThreadLocal<>();

  private record Suspension(@Nullable Txn suspended, @Nullable Suspension outer) {}

  private Outside() {}

  /** Suspends the running transaction, if there is one, until {@link #leaveInitializer}. */
  public static void enterInitializer() {
    Suspension outer = INITIALIZER.get();
    INITIALIZER.set(new Suspension(Threads.suspendForInitializer(), outer));
  }

  public static void leaveInitializer() {
    Suspension left = Objects.requireNonNull(INITIALIZER.get());
    INITIALIZER.set(left.outer);
    if (left.suspended != null) {
      left.suspended.absence.resume();
    }
  }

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
