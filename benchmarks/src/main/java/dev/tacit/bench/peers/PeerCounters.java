package dev.tacit.bench.peers;

import dev.tacit.bench.core.Counters;
import java.util.List;
import java.util.stream.Stream;

/** ArrayCounter on another STM. */
public final class PeerCounters<T, I> extends Counters {
  private final Peer<T, ?, I> stm;
  private final List<I> counters;

  public PeerCounters(Peer<T, ?, I> stm) {
    this.stm = stm;
    this.counters = Stream.generate(stm::newInt).limit(COUNT).toList();
  }

  @Override
  protected void increment() {
    stm.update(
        tx -> {
          for (int i = 0; i < COUNT; i++) {
            stm.add(tx, counters.get(i), 1);
          }
          return true;
        });
  }

  @Override
  protected void decrement() {
    stm.update(
        tx -> {
          for (int i = COUNT - 1; i >= 0; i--) {
            stm.add(tx, counters.get(i), -1);
          }
          return true;
        });
  }

  @Override
  protected int value(int index) {
    return stm.inspect(tx -> stm.getInt(tx, counters.get(index)));
  }
}
