package dev.tacit.conformance;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * What came of one combination.
 *
 * @param failures the tests that failed, and anything else that went wrong with the JVM
 * @param output all that the JVM printed
 */
record Outcome(
    Combination combination,
    List<String> passed,
    List<String> skipped,
    List<String> failures,
    String output,
    Duration time) {

  boolean isSuccess() {
    return failures.isEmpty();
  }

  /** Returns one line, and after a failure the details. */
  String report() {
    String line =
        String.format(
            Locale.ROOT,
            "%s %s: %d passed, %d not applicable, %.1f s",
            isSuccess() ? "ok    " : "FAILED",
            combination,
            passed.size(),
            skipped.size(),
            time.toMillis() / 1000.0);
    return isSuccess() ? line : line + "\n  " + String.join("\n  ", failures) + "\n" + output;
  }
}
