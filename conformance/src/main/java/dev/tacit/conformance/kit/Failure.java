package dev.tacit.conformance.kit;

/** What a test throws on purpose, so that no other exception can be mistaken for it. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. */
  public Failure() {
    super("thrown on purpose");
  }

  /** Throws one. Unlike a throw statement, this leaves the code after it reachable. */
  @SuppressWarnings("DoNotCallSuggester") // Throwing is its job.
  public static void raise() {
    throw new Failure();
  }
}
