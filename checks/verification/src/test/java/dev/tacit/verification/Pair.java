package dev.tacit.verification;

import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.ArrayList;
import java.util.List;

/** Two counts that every transaction leaves equal, and some words beside them. */
final class Pair {
  private static final int FIRST = 0;
  private static final int SECOND = ExplicitWords.APART;

  /** More reads than it takes to propose a calm. */
  private static final int OTHERS = 8;

  /** By how much the counts differed, for each attempt that read both. */
  final List<Long> gaps = new ArrayList<>();

  private final long[] words = new long[(2 + OTHERS) * ExplicitWords.APART];

  /** Adds one to each count, and does something in between. */
  void increment(Twin twin, Runnable between) {
    twin.atomic(
        () -> {
          incrementFirst(twin);
          between.run();
          twin.store(words, SECOND, twin.load(words, SECOND) + 1);
        });
  }

  /** Adds one to each count, with a {@link Stage#halt} in between. */
  void increment(Twin twin) {
    increment(twin, Stage::halt);
  }

  /** Adds one to the first count only, in a block that is open. */
  void incrementFirst(Twin twin) {
    twin.store(words, FIRST, twin.load(words, FIRST) + 1);
  }

  /** Reads each count, and does something in between. */
  void compare(Twin twin, Runnable between) {
    twin.atomic(
        () -> {
          long first = twin.load(words, FIRST);
          between.run();
          gaps.add(first - twin.load(words, SECOND));
        });
  }

  /** Reads each count, with a {@link Stage#halt} in between. */
  void compare(Twin twin) {
    compare(twin, Stage::halt);
  }

  /** Reads many words, but neither count. */
  void browse(Twin twin) {
    twin.atomic(
        () -> {
          for (int other = 0; other < OTHERS; other++) {
            twin.load(words, (2 + other) * ExplicitWords.APART);
          }
        });
  }

  /** Commits a write to neither count. */
  void writeBeside(Twin twin) {
    twin.atomic(() -> twin.store(words, 2 * ExplicitWords.APART, 1));
  }

  /** Returns the counts as plain code sees them. */
  List<Long> plain() {
    return List.of(words[FIRST], words[SECOND]);
  }
}
