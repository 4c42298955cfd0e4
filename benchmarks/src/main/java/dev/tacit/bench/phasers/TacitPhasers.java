package dev.tacit.bench.phasers;

import dev.tacit.structures.TxPhaser;
import dev.tacit.structures.TxPhaser.Mode;
import dev.tacit.structures.TxPhaser.Party;
import java.util.List;
import java.util.stream.Stream;

/** On {@link TxPhaser}. */
public final class TacitPhasers implements Phasers {
  @Override
  public List<Runnable> barrier(int parties) {
    try (Party founder = new TxPhaser().founder()) {
      return Stream.generate(() -> next(founder.register(Mode.SIGNAL_WAIT)))
          .limit(parties)
          .toList();
    }
  }

  @Override
  public Channel channel() {
    try (Party founder = new TxPhaser().founder()) {
      return new Channel(
          founder.register(Mode.SIGNAL_ONLY)::signal, next(founder.register(Mode.WAIT_ONLY)));
    }
  }

  private static Runnable next(Party party) {
    return () -> {
      try {
        party.next();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException(e);
      }
    };
  }
}
