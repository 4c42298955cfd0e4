package dev.tacit.stm.explicit;

/**
 * Unwinds an attempt that cannot go on. Catch it only around a transaction from {@link
 * Transaction#start()}, to start again. Catching it elsewhere saves nothing: the attempt stays
 * aborted.
 */
public final class AbortedError extends Error {
  private static final long serialVersionUID = 1L;

  /** Creates the error, with no stack trace. Throwing it does not abort an attempt. */
  public AbortedError() {
    super("This attempt was aborted; run the transaction again", null, false, false);
  }
}
