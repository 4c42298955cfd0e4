package dev.tacit.stm;

/**
 * Under {@code irrevocable=refuse}, a transaction reached a call that cannot be undone. The call
 * was not made, and the whole transaction was rolled back.
 */
public final class IrrevocableCallException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message that names the call. */
  public IrrevocableCallException(String message) {
    super(message);
  }
}
