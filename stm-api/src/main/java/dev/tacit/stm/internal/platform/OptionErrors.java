package dev.tacit.stm.internal.platform;

/** The errors for mistakes in the options. Each is one line, whatever the user typed. */
public final class OptionErrors {
  private OptionErrors() {}

  /** Returns the error for a value that the key does not take. */
  public static IllegalArgumentException badValue(String key, String value, String valid) {
    return new IllegalArgumentException(
        "bad value " + quote(value) + " for option " + key + "; valid values: " + valid);
  }

  /** Returns the error for a key that does not exist. */
  public static IllegalArgumentException unknownKey(String key, String valid) {
    return new IllegalArgumentException(
        "unknown option " + quote(key) + "; valid options: " + valid);
  }

  private static String quote(String text) {
    return "'" + text.replace("\n", "\\n").replace("\r", "\\r") + "'";
  }
}
