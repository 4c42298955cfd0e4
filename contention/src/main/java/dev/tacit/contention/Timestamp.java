package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The older transaction wins: it aborts a younger enemy at once, and waits for an older one until
 * that seems to be frozen. A transaction keeps its age across aborts.
 *
 * <p>Time is a shared counter that only conflicts advance, so without them a transaction pays one
 * load of a word that never changes. Transactions that begin within one tick are ordered by their
 * managers' seeds. The loser of such a tie advances the clock, so it beats the winner's next
 * transaction.
 */
final class Timestamp implements ContentionManager {
  private static final int MAX_WAITS = 256;
  private static final long WAIT_NANOS = 4_000;

  private final AtomicLong clock;
  private final long tieBreak;

  /** Rivals read this without ordering. A stale value only changes who waits. */
  private long birth;

  private boolean running;

  Timestamp(AtomicLong clock, long tieBreak) {
    this.clock = clock;
    this.tieBreak = tieBreak;
  }

  @Override
  public void onBegin() {
    if (!running) {
      running = true;
      birth = clock.get();
    }
  }

  @Override
  public void onOpening() {
    outrankNewcomers();
  }

  @Override
  public void onAbort() {
    outrankNewcomers();
  }

  private void outrankNewcomers() {
    if (clock.get() == birth) {
      clock.compareAndSet(birth, birth + 1);
    }
  }

  @Override
  public void onCommit() {
    running = false;
  }

  @Override
  public boolean shouldAbort(ContentionManager enemy, int tries) {
    return tries > MAX_WAITS || isOlderThan((Timestamp) enemy);
  }

  private boolean isOlderThan(Timestamp enemy) {
    long enemyBirth = enemy.birth;
    return birth == enemyBirth ? tieBreak < enemy.tieBreak : birth < enemyBirth;
  }

  @Override
  public long backoffNanos(int tries) {
    return WAIT_NANOS;
  }

  @Override
  public long priority() {
    return -birth;
  }
}
