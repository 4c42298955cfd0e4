package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.setup.Domain;
import org.jspecify.annotations.Nullable;

/**
 * The edge of an attempt: where its code meets exception handlers, its caller, or code that runs
 * outside the transaction. Nothing may cross from an attempt that is aborted or has gone stale.
 */
public abstract class Sandbox extends HeapView {
  /** The suspended transaction whose outside code started this one, if any. */
  final @Nullable Txn parent;

  int suspensions;

  /** What the outermost caller gets in place of another attempt. */
  @Nullable RuntimeException failure;

  Sandbox(Domain domain, @Nullable Txn parent) {
    super(domain);
    this.parent = parent;
  }

  /** Tells whether the attempt's view is still consistent. If not, the attempt is aborted. */
  public final boolean validate() {
    return doom == null && isCurrent();
  }

  /** Acts as {@link #validate}, for an attempt that may have retried. */
  final boolean isCurrent() {
    try {
      checkCurrent();
      return true;
    } catch (AbortedError | OutOfMemoryError stale) { // A rollback asks this, and must go on.
      abort(AbortCause.CONFLICT);
      return false;
    }
  }

  /**
   * Aborts the attempt unless all that it read still stands. That also exposes an attempt that has
   * read an object which another transaction handed to plain code.
   */
  final void checkCurrent() {
    if (mode == LOGGED) {
      protocol.validate();
    }
    checkTurn();
  }

  /** Guards the entry of a user's exception handler, which must never run for an abort. */
  public final void caught(Throwable thrown) {
    checkAlive();
    if (thrown.getClass().getClassLoader() == null) {
      adopt(thrown); // The JVM and directly called code make these unseen.
    }
  }

  /** Counts an exception from plain code as new, so that it keeps the ones that it suppresses. */
  public final void adopt(Throwable thrown) {
    if (fresh.birthOf(thrown) == FreshObjects.SHARED && !writes.hasBase(thrown)) {
      fresh.add(thrown);
    }
  }

  /** Rolls the whole transaction back, past any handler, and then throws this to its caller. */
  public final Error fail(RuntimeException exception) {
    if (validate()) {
      failure = exception;
    }
    return abort(AbortCause.EXCEPTION);
  }

  /** Precedes a call to {@code @NonTransactional} code, which must not see a doomed state. */
  public final void beforeUntracked() {
    noteEffect();
    checkCurrent();
  }

  /** Steps outside the transaction until {@link #resume}. */
  public final void suspend() {
    suspensions++;
  }

  /** Ends a {@link #suspend}. */
  public final void resume() {
    suspensions--;
  }

  /** A child runs in place only in its ancestor's turn, whose undo would wipe out its commit. */
  @Override
  final void checkWritableInPlace(Object base, long address) {
    for (Txn outer = parent; outer != null; outer = outer.parent) {
      if (outer.mode == IN_PLACE && outer.writes.find(base, address) >= 0) {
        throw fail(
            new IllegalStateException(
                "A transaction started by @NonTransactional code or a class initializer wrote "
                    + HeapAccess.describe(base, address)
                    + ", which the suspended transaction around it has written too. Leave that"
                    + " word to one of them"));
      }
    }
  }
}
