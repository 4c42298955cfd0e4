package dev.tacit.stm.internal;

import java.util.List;

/** Finds the user's line on the stack. */
final class CallSites {
  private static final List<String> NOT_THE_USERS =
      List.of(
          "dev.tacit.stm.internal.",
          "dev.tacit.stm.explicit.",
          "dev.tacit.stm.Stm",
          "dev.tacit.agent.",
          "java.",
          "jdk.");

  private CallSites() {}

  /** Returns the innermost frame of the user's, such as {@code Bank.audit(Bank.java:31)}. */
  static String userFrame() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      String type = frame.getClassName();
      if (NOT_THE_USERS.stream().noneMatch(type::startsWith)) {
        int twinSuffix = type.indexOf("$$");
        return type.substring(
                type.lastIndexOf('.') + 1, twinSuffix < 0 ? type.length() : twinSuffix)
            + "."
            + frame.getMethodName()
            + "("
            + frame.getFileName()
            + ":"
            + frame.getLineNumber()
            + ")";
      }
    }
    return "an unknown line";
  }
}
