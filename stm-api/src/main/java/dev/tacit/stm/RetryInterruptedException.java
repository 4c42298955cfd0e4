package dev.tacit.stm;

/**
 * An interrupt ended a wait in {@link Stm#retry()} or {@link Stm#retryFor}, or one behind an
 * irrevocable transaction. The transaction was rolled back, and the thread's interrupt flag is
 * still set.
 */
public final class RetryInterruptedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. */
  public RetryInterruptedException() {
    super(
        "Interrupted while waiting in Stm.retry or for an irrevocable transaction; this one was rolled back");
  }
}
