package dev.tacit.stm.internal.platform;

/** Tacit's own messages. They go straight to standard error, since a logger may run user code. */
public final class Warnings {
  private Warnings() {}

  /** Prints a warning. */
  public static void warn(String message) {
    System.err.println("tacit: " + message);
  }
}
