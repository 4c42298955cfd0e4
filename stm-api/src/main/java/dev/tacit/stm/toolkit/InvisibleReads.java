package dev.tacit.stm.toolkit;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.Memory;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * Reads that write nothing shared, and that always agree with each other.
 *
 * <p>A read loads the word between two looks at its key, and logs the key's version. The
 * <em>snapshot</em> is a time that the {@link VersionClock} showed before the log was last found
 * valid. A version at or below it is older than that validation, so the new value agrees with the
 * rest. A later version calls for another validation.
 */
public abstract class InvisibleReads implements Protocol {
  /** What {@link #quietVersion} returns for a key that is not quiet. */
  protected static final long BUSY = -1;

  /** A log this short is cheaper to validate again than the clock is to write. */
  private static final int SHORT_LOG = 8;

  /**
   * Short logs too move the clock now and then, or in the end every version would be ahead of it.
   */
  private static final int LATE_READS = 32;

  /** The runtime. */
  protected final Attempt attempt;

  /** The read log. */
  protected final ReadLog reads;

  private final VersionClock clock;

  /** An empty log is valid at any time, so the last attempt's snapshot serves the next. */
  private long snapshot;

  private int lateReads;

  /** Reads for this attempt. */
  protected InvisibleReads(Attempt attempt, VersionClock clock) {
    this.attempt = attempt;
    this.reads = attempt.reads();
    this.clock = clock;
  }

  /** Returns the key's version if it has no other owner and no links, and else {@link #BUSY}. */
  protected abstract long quietVersion(int key);

  /** Tells whether the key has stayed quiet at this version. */
  protected abstract boolean isStillQuiet(int key, long version);

  /** Reads a word whose key may have an owner or links, and calls {@link #log}. */
  protected abstract WordValue readContended(int key, Object base, long address);

  /** Adds a read to the log. Returns false if the log had it already. */
  protected abstract boolean append(int key, long version);

  @Override
  public final void begin() {}

  @Override
  public final long readBits(Object base, long address) {
    int key = key(base, address);
    long version = quietVersion(key);
    Step.LOAD.reach();
    long bits = Memory.loadBits(base, address);
    return confirm(key, version) ? bits : readContended(key, base, address).bits();
  }

  @Override
  public final @Nullable Object readRef(Object base, long address) {
    int key = key(base, address);
    long version = quietVersion(key);
    Step.LOAD.reach();
    Object ref = Memory.loadRef(base, address);
    return confirm(key, version) ? ref : readContended(key, base, address).ref();
  }

  private boolean confirm(int key, long version) {
    Step.CONFIRM.reach();
    if (version == BUSY || !isStillQuiet(key, version)) {
      return false;
    }
    log(key, version);
    return true;
  }

  /** Logs a read, and aborts unless it agrees with the earlier ones. */
  protected final void log(int key, long version) {
    if (append(key, version) && isAfterSnapshot(version)) {
      extendSnapshot(version);
    }
  }

  /** A key that has changed since this attempt read it has such a version. */
  protected final boolean isAfterSnapshot(long version) {
    return version > snapshot;
  }

  /** Returns the snapshot, which never goes back. */
  public final long snapshot() {
    return snapshot;
  }

  /** Takes the present as the snapshot of an empty log. */
  public final void renewSnapshot() {
    snapshot = clock.now();
  }

  /** Moves the clock to or past the version of every commit that has ended. */
  public final void passAllVersions() {
    clock.leap();
  }

  private void extendSnapshot(long version) {
    boolean movesClock = reads.size() > SHORT_LOG || ++lateReads % LATE_READS == 0;
    if (movesClock || reads.size() > 1) {
      long time = movesClock ? clock.overtake(version) : clock.now();
      validate();
      snapshot = time;
    }
  }
}
