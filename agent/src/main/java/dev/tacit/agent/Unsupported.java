package dev.tacit.agent;

/** Says why some code cannot be rewritten. The message completes "it cannot, because ...". */
final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1;

  Unsupported(String reason) {
    super(reason, null, false, false);
  }

  Unsupported(String reason, Throwable cause) {
    super(reason + " (" + cause + ")", cause, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
