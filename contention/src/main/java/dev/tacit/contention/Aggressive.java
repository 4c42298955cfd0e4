package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;

/** Aborts every enemy at once. */
final class Aggressive implements ContentionManager {
  @Override
  public boolean shouldAbort(ContentionManager enemy, int tries) {
    return true;
  }

  @Override
  public long backoffNanos(int tries) {
    return 0;
  }
}
