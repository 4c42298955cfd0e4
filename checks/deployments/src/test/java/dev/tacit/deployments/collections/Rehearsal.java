package dev.tacit.deployments.collections;

import dev.tacit.stm.Stm;

/**
 * Runs a block twice: in a transaction that is undone, then in one that commits. If a write escaped
 * the first, the second starts from the wrong state, and the caller's own checks notice.
 */
final class Rehearsal {
  private static final Undo UNDO = new Undo();

  private Rehearsal() {}

  private static final class Undo extends Error {
    private static final long serialVersionUID = 1;
  }

  static <T, X extends Throwable> T undoThenCommit(Stm.Body<T, X> block) throws X {
    undo(block);
    return Stm.atomic(block);
  }

  /** An exception from the block passes through, which undoes it too. */
  static <X extends Throwable> void undo(Stm.Body<?, X> block) throws X {
    Stm.Action<X> doomed =
        () -> {
          block.call();
          throw UNDO;
        };
    try {
      Stm.atomic(doomed);
    } catch (Undo expected) {
      return;
    }
    throw new AssertionError("the exception did not leave the transaction");
  }
}
