package dev.tacit.stm.internal.api;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.txn.Txn;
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
  public static <T extends @Nullable Object, X extends Throwable> T explicit(
      Object origin, Explicit<T, X> body) throws X {
    if (isTwin()) {
      return nested(body);
    }
    Txn txn = Txn.acquire();
    while (true) {
      txn.begin(Diagnostics.EXPLICIT_SITE, null);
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

  /** Runs the first body, or the second if that retries. */
  public static <T extends @Nullable Object, X extends Throwable> T orElse(
      Stm.Body<? extends T, ? extends X> first, Stm.Body<? extends T, ? extends X> second)
      throws X {
    Txn txn = Txn.running();
    if (txn == null) {
      Stm.Body<T, X> both =
          () -> {
            Control.nameAfter(first);
            return Blocks.<T, X>orElse(first, second);
          };
      return atomic(both);
    }
    txn.checkAlive(); // A retry that came before is not for this call to cancel.
    try {
      return Blocks.<T, X>explicit(first, unused -> first.call());
    } catch (AbortedError aborted) {
      if (!txn.cancelRetry()) {
        throw aborted;
      }
    }
    return Blocks.<T, X>explicit(second, unused -> second.call());
  }
}
