package dev.tacit.stm.internal.diagnostics;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.Stats;
import dev.tacit.stm.internal.platform.Warnings;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** Writes counts out for people. */
public final class Report {
  private static final int FIELDS_SHOWN = 5;

  private Report() {}

  public static void printAtExit(Supplier<Stats> stats) {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> Warnings.warn(stats.get().toString()), "tacit-report"));
  }

  static String of(Stats stats) {
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    lines.add(counts(stats));
    if (stats.methods().isEmpty()) {
      addFields(lines, stats);
    }
    stats
        .methods()
        .forEach(
            (name, method) -> {
              lines.add("  " + name + ": " + counts(method));
              addFields(lines, method);
            });
    return lines.toString();
  }

  private static String counts(Stats stats) {
    StringJoiner causes = new StringJoiner(", ", " (", ")").setEmptyValue("");
    for (AbortCause cause : AbortCause.values()) {
      if (stats.aborts(cause) > 0) {
        causes.add(number(stats.aborts(cause)) + " " + cause.name().toLowerCase(Locale.ROOT));
      }
    }
    return String.join(
        ", ",
        count(stats.commits(), "commit"),
        count(stats.aborts(), "abort") + causes,
        count(stats.waits(), "wait"),
        number(stats.irrevocables()) + " irrevocable");
  }

  private static void addFields(StringJoiner lines, Stats stats) {
    stats.hotFields().entrySet().stream()
        .limit(FIELDS_SHOWN)
        .forEachOrdered(
            field ->
                lines.add("    " + count(field.getValue(), "conflict") + " on " + field.getKey()));
  }

  private static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  private static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
