package dev.tacit.structures;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** No structure needs to write in order to be read, so {@link Stm#snapshot} can read them all. */
class InStmSnapshotIT {
  private static final int SIZE = 1000;

  private final TxMap<Integer, Integer> map = new TxMap<>();
  private final TxSet<Integer> set = new TxSet<>();
  private final TxQueue<Integer> queue = new TxQueue<>(4 * SIZE);
  private final TxCounter counter = new TxCounter();

  @Atomic
  private void addMore() {
    int first = queue.size();
    for (int number = first; number < first + SIZE; number++) {
      map.put(number, number);
      set.add(number);
      queue.add(number);
      counter.add(number);
    }
  }

  @NonTransactional
  private void addMoreOnAnotherThread() {
    CompletableFuture.runAsync(this::addMore).join();
  }

  private static long sum(Collection<Integer> numbers) {
    return numbers.stream().mapToLong(number -> number).sum();
  }

  private List<Long> sums() {
    return List.of(sum(map.keySet()), sum(map.values()), sum(set), sum(queue), counter.get());
  }

  @Test
  void eachShowsTheInstant() {
    addMore();
    List<Long> seen =
        Stm.snapshot(
            () -> {
              addMoreOnAnotherThread();
              return sums();
            });
    assertThat(seen).containsOnly(499_500L);
    assertThat(Stm.snapshot(this::sums)).containsOnly(1_999_000L);
  }
}
