package dev.tacit.agent.libraries;

import java.util.List;

/** The names of classes in options: {@code com.shop.*}, or a class with its nested classes. */
public final class ClassPattern {
  private ClassPattern() {}

  /** A nested class may be written with a dot or a dollar sign. */
  public static boolean covers(String pattern, String className, boolean withNested) {
    String wanted = pattern.replace('$', '.');
    String name = className.replace('$', '.');
    if (wanted.endsWith("*")) {
      return name.startsWith(wanted.substring(0, wanted.length() - 1));
    }
    return name.equals(wanted)
        || (withNested && name.startsWith(wanted) && className.charAt(wanted.length()) == '$');
  }

  /** Returns the length of the longest pattern that covers the class, or zero. */
  public static int longestMatch(List<String> patterns, String className) {
    int longest = 0;
    for (String pattern : patterns) {
      if (pattern.length() > longest && covers(pattern, className, true)) {
        longest = pattern.length();
      }
    }
    return longest;
  }
}
