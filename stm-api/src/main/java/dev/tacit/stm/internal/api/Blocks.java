package dev.tacit.stm.internal.api;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.txn.Txn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs lambdas as blocks. Unlike the rest of the runtime, this class is rewritten and twinned as
 * user code is, so that the lambdas it calls are twinned too.
 */
public final class Blocks {
  private Blocks() {}

  /**
   * The body of an explicit transaction.
   *
   * @param <T> the result
   * @param <X> what it throws
   */
  public interface Explicit<T extends @Nullable Object, X extends Throwable> {
    /** Runs one attempt. */
    T call(Txn txn) throws X;
  }

  /** The agent makes this true in twins. */
  static boolean isTwin() {
    return false;
  }

  /** Runs a body over plain Java. */
  @Atomic
  public static <T extends @Nullable Object, X extends Throwable> T atomic(Stm.Body<T, X> body)
      throws X {
    enterTwinned(body);
    return body.call();
  }

  /** Runs an action over plain Java. */
  @Atomic
  public static <X extends Throwable> void atomic(Stm.Action<X> action) throws X {
    enterTwinned(action);
    action.run();
  }

  /** Runs a body on the state of one instant. The agent gives this method a stub of its own. */
  @Atomic
  public static <T extends @Nullable Object, X extends Throwable> T snapshot(Stm.Body<T, X> body)
      throws X {
    enterTwinned(body);
    T result = body.call();
    Control.endSnapshot();
    return result;
  }

  private static void enterTwinned(Object body) {
    if (!isTwin()) {
      throw Control.missingAgent();
    }
    Control.nameAfter(body);
  }

  /**
   * Runs a body that names its accesses. This is the loop that the agent writes into each {@link
   * Atomic} method.
   *
   * @param origin an object whose class names the transaction in diagnostics
   */
  @SuppressWarnings("removal") // JDK 17 has it.
  public static <T extends @Nullable Object, X extends Throwable> T explicit(
      Object origin, Explicit<T, X> body) throws X {
    if (isTwin()) {
      return nested(body);
    }
    Txn txn = Txn.acquire();
    int outerDepth = txn.depth();
    try {
      return loop(txn, origin, body);
    } catch (ThreadDeath stop) {
      txn.stopped(stop, outerDepth);
      throw stop;
    }
  }

  private static <T extends @Nullable Object, X extends Throwable> T loop(
      Txn txn, Object origin, Explicit<T, X> body) throws X {
    while (true) {
      txn.begin(Diagnostics.EXPLICIT_SITE, null, false);
      T result;
      try {
        txn.nameAfter(origin);
        result = body.call(txn);
      } catch (Throwable thrown) {
        txn.recover(thrown);
        continue;
      }
      if (txn.commit()) {
        return result;
      }
    }
  }

  @Atomic
  private static <T extends @Nullable Object, X extends Throwable> T nested(Explicit<T, X> body)
      throws X {
    return body.call(Control.running("A nested block"));
  }

  /** Runs the first alternative that does not retry. The last one's retry is the caller's. */
  public static <T extends @Nullable Object, X extends Throwable> T firstOf(
      List<? extends Stm.Body<? extends T, ? extends X>> alternatives) throws X {
    Txn txn = Txn.running();
    if (txn == null) {
      Stm.Body<T, X> all =
          () -> {
            Control.nameAfter(alternatives.get(0));
            return Blocks.<T, X>firstOf(alternatives);
          };
      return atomic(all);
    }
    txn.checkAlive(); // A retry that came before is not for this call to cancel.
    for (int i = 0; ; i++) {
      Stm.Body<? extends T, ? extends X> alternative = alternatives.get(i);
      boolean last = i == alternatives.size() - 1;
      try {
        return Blocks.<T, X>explicit(alternative, unused -> alternative.call());
      } catch (AbortedError aborted) {
        if (last || !txn.cancelRetry()) {
          throw aborted;
        }
      }
    }
  }
}
