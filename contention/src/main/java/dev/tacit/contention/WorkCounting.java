package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;

/** A manager whose priority is the work done: it grows with each open and outlives an abort. */
abstract class WorkCounting implements ContentionManager {
  /** Rivals read this without ordering. A stale or torn value only changes who waits. */
  private long priority;

  /** Returns the priority that opening this many blocks earns. */
  long gain(int blocks) {
    return blocks;
  }

  /**
   * Returns the tries so far less the enemy's lead. A lead counts for {@code maxLead} at most,
   * which bounds the wait for a frozen enemy whatever its priority.
   */
  final long advantage(ContentionManager enemy, int tries, long maxLead) {
    return tries - Math.min(enemy.priority() - priority, maxLead);
  }

  @Override
  public final void onOpened(int blocks) {
    priority += gain(blocks);
  }

  @Override
  public final void onCommit() {
    priority = 0;
  }

  @Override
  public final long priority() {
    return priority;
  }
}
