package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.spi.ContentionManagers;
import java.util.List;
import java.util.ServiceLoader;

/** Makes managers as the runtime does: through the service, with consecutive seeds. */
final class Managers {
  private final ContentionManagers family =
      ServiceLoader.load(ContentionManagers.class).findFirst().orElseThrow();
  private long seed;

  Managers(long firstSeed) {
    seed = firstSeed;
  }

  static List<String> names() {
    return new Managers(0).family.names();
  }

  /** Returns the manager of a running transaction that has opened this many blocks. */
  ContentionManager running(String name, int blocks) {
    ContentionManager manager = family.create(name, seed++);
    manager.onBegin();
    manager.onOpened(blocks);
    return manager;
  }

  /** Returns the try on which a manager aborts an enemy that never moves. */
  static int triesToPass(ContentionManager manager, ContentionManager enemy) {
    manager.onOpening();
    for (int tries = 1; tries < 1_000_000; tries++) {
      if (manager.shouldAbort(enemy, tries)) {
        return tries;
      }
    }
    throw new AssertionError("still waiting after a million tries");
  }
}
