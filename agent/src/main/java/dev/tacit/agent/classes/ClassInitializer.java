package dev.tacit.agent.classes;

import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.snapshots.Initializer;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.txn.Txn;
import org.jspecify.annotations.Nullable;

/** The two ends of a class initializer, between which the running transaction is suspended. */
public final class ClassInitializer extends Initializer {
  private final @Nullable Txn suspended = Threads.suspendForInitializer();

  private ClassInitializer() {}

  public static void enter() {
    new ClassInitializer().push();
  }

  public static void leave() {
    ClassInitializer left = (ClassInitializer) pop();
    if (left.hasKeptAny()) {
      try {
        Outside.reserveStack();
        Class<?> initialized = innermost();
        left.doubt(initialized.getName(), new StaticData(initialized)::mayInclude);
      } catch (Exception | LinkageError | VirtualMachineError unknown) {
        left.doubt("a class", null); // An error from here would break the class for good.
      }
    }
    if (left.suspended != null) {
      left.suspended.absence.resume();
    }
  }

  private static Class<?> innermost() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames -> frames.filter(frame -> frame.getMethodName().equals("<clinit>")).findFirst())
        .orElseThrow()
        .getDeclaringClass();
  }
}
