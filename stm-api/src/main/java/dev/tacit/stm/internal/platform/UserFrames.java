package dev.tacit.stm.internal.platform;

import java.util.List;

/** Finds the user's line on the stack. */
public final class UserFrames {
  private static final List<String> NOT_THE_USERS =
      List.of(
          "dev.tacit.stm.internal.",
          "dev.tacit.stm.toolkit.",
          "dev.tacit.stm.explicit.",
          "dev.tacit.stm.Stm",
          "dev.tacit.agent.",
          "java.",
          "sun.",
          "jdk.");

  private UserFrames() {}

  /** Returns the innermost frame of the user's, such as {@code Bank.audit(Bank.java:31)}. */
  public static String userFrame() {
    StackTraceElement[] frames = new Throwable().getStackTrace();
    int depth = userDepth(frames);
    if (depth == frames.length) {
      return "an unknown line";
    }
    StackTraceElement frame = frames[depth];
    String type = frame.getClassName();
    int twinSuffix = type.indexOf("$$");
    return "%s.%s(%s:%s)"
        .formatted(
            type.substring(type.lastIndexOf('.') + 1, twinSuffix < 0 ? type.length() : twinSuffix),
            frame.getMethodName(),
            frame.getFileName(),
            frame.getLineNumber());
  }

  /** Returns how many frames lie above the innermost of the user's. */
  public static int userDepth(StackTraceElement[] frames) {
    int depth = 0;
    while (depth < frames.length
        && NOT_THE_USERS.stream().anyMatch(frames[depth].getClassName()::startsWith)) {
      depth++;
    }
    return depth;
  }
}
