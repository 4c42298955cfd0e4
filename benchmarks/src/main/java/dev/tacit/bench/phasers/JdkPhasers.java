package dev.tacit.bench.phasers;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.Phaser;

/** On {@link Phaser}. */
public final class JdkPhasers implements Phasers {
  @Override
  public List<Runnable> barrier(int parties) {
    return Collections.nCopies(parties, new Phaser(parties)::arriveAndAwaitAdvance);
  }

  @Override
  public Channel channel() {
    Phaser phaser = new Phaser(1);
    int[] awaited = {0};
    return new Channel(phaser::arrive, () -> awaited[0] = phaser.awaitAdvance(awaited[0]));
  }
}
