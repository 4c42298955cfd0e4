package dev.tacit.agent.bytecode;

/** Says why some code cannot be rewritten. The message completes "it cannot, because ...". */
public final class Unsupported extends RuntimeException {
  /** How the reason starts when a twin was generated but is not valid, which is a bug. */
  public static final String INVALID = "its twin is not valid";

  private static final long serialVersionUID = 1;

  public Unsupported(String reason) {
    super(reason, null, false, false);
  }

  public Unsupported(String reason, Throwable cause) {
    super(reason + " (" + cause + ")", cause, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
