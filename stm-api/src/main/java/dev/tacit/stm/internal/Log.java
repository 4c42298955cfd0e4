package dev.tacit.stm.internal;

/** Tacit's own messages. They go straight to standard error, since a logger may run user code. */
public final class Log {
  private Log() {}

  /** Prints a warning. */
  public static void warn(String message) {
    System.err.println("tacit: " + message);
  }
}
