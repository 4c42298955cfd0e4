package dev.tacit.stm.toolkit;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A clock that commits read and seldom write.
 *
 * <p>A commit takes a version above the clock, after it has acquired all its keys. So a version at
 * or below a value that the clock once showed belongs to a commit that held its keys by then.
 * Commits do not tick the clock, which would make them all write one cache line. Versions run ahead
 * of it, by {@link #LEAD} at most, until a reader with a long log moves it past them all.
 *
 * <p>Versions have 62 bits. At ten million leaps a second they last for two centuries.
 */
public final class VersionClock {
  private static final int LEAD = 64;

  /** The time lies in the middle of an array that pads it. */
  private static final int TIME = 16;

  private final AtomicLongArray cells = new AtomicLongArray(2 * TIME);

  long now() {
    return cells.get(TIME);
  }

  /** Returns a version above this one and above the clock. */
  public long versionAfter(long version) {
    long now = now();
    long next = Math.max(now, version) + 1;
    if (next > now + LEAD) {
      advanceTo(next);
    }
    return next;
  }

  /** Returns a time at or above this version, leaping ahead if the clock is behind it. */
  long overtake(long version) {
    long now = now();
    return now >= version ? now : advanceTo(Math.max(version, now + LEAD));
  }

  /** Moves the time as far ahead as any version can be. */
  void leap() {
    advanceTo(now() + LEAD);
  }

  private long advanceTo(long time) {
    long now = now();
    while (now < time && !cells.compareAndSet(TIME, now, time)) {
      now = now();
    }
    return Math.max(now, time);
  }
}
