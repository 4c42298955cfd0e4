package dev.tacit.stm.internal.logs;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes the {@link SavedRange}s of one log. It remembers the innermost block's newest, since a
 * block often writes one array again, and it uses the first few again in the next attempt.
 */
final class Ranges {
  private static final int POOLED = 8;
  private static final int KEPT_ELEMENTS = 1 << 15;

  private final @Nullable SavedRange[] pool = new SavedRange[POOLED];
  private final @Nullable SavedRange[] newest = new SavedRange[UndoLog.OPEN_RANGES];
  private int made;

  SavedRange save(Object array, int kind, int from, int to) {
    SavedRange range = made < POOLED ? pool[made] : null;
    if (range == null) {
      range = new SavedRange();
      if (made < POOLED) {
        pool[made] = range;
      }
    }
    made++;
    range.save(array, kind, from, to);
    return range;
  }

  /** Remembers the range just made, now that the log has it. */
  void remember(SavedRange range) {
    newest[made & (newest.length - 1)] = range;
  }

  boolean covers(Object array, int from, int to) {
    for (SavedRange range : newest) {
      if (range != null && range.covers(array, from, to)) {
        return true;
      }
    }
    return false;
  }

  boolean isAmongNewest(SavedRange range) {
    return Arrays.asList(newest).contains(range);
  }

  void forgetNewest() {
    Arrays.fill(newest, null);
  }

  void clear() {
    for (int i = 0; i < Math.min(made, POOLED); i++) {
      Objects.requireNonNull(pool[i]).release(KEPT_ELEMENTS);
    }
    made = 0;
    forgetNewest();
  }
}
