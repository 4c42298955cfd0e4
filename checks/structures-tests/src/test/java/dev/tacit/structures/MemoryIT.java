package dev.tacit.structures;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.structures.TxPhaser.Mode;
import dev.tacit.structures.TxPhaser.Party;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a structure keeps alive follows its size, whatever it held before. */
class MemoryIT {
  record Key(int id, int hash) {
    @Override
    public int hashCode() {
      return hash;
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 20", "5, 0", "5, 8", "40, 16"})
  void aSetShrinksAsItsKeysGo(int keysWithOneHash, int equalLowBits) {
    Set<Key> set = new TxSet<>(1);
    int empty = Footprint.of(set);
    List<Key> keys = new ArrayList<>();
    for (int id = 0; id < 2_000; id++) {
      keys.add(new Key(id, (id / keysWithOneHash) << equalLowBits));
    }
    set.addAll(keys);
    Collections.shuffle(keys, new Random(1));
    for (int left : new int[] {2_000, 200, 20, 0}) {
      set.removeAll(keys.subList(left, keys.size()));
      assertThat(set).hasSameSizeAs(set.toArray()).hasSize(left); // This freezes a large one.
      assertThat(Footprint.of(set)).isLessThanOrEqualTo(empty + 12 * left);
    }
  }

  @Test
  void aQueueHoldsOnlyItsElements() {
    TxQueue<Integer> queue = new TxQueue<>(Integer.MAX_VALUE);
    int empty = Footprint.of(queue);
    assertThat(empty).isLessThan(100);
    IntStream.range(0, 1_000).forEach(queue::add);
    assertThat(queue.iterator().next()).isZero();
    assertThat(queue.remainingCapacity()).isEqualTo(Integer.MAX_VALUE - 1_000);

    Integer taken = queue.remove();
    assertThat(Footprint.reachable(queue).contains(taken)).isFalse();
    Integer middle = queue.stream().skip(500).findFirst().orElseThrow();
    queue.remove(middle);
    assertThat(Footprint.reachable(queue).contains(middle)).isFalse();
    queue.clear();
    assertThat(Footprint.of(queue)).isLessThanOrEqualTo(empty + 1);
  }

  @Test
  void anUnfinishedIteratorDoesNotHoldWhatPassesThroughTheQueue() {
    TxQueue<Integer> queue = new TxQueue<>(1_000);
    IntStream.range(0, 200).forEach(queue::add);
    assertThat(queue.iterator().next()).isZero();
    Iterator<Integer> kept = queue.iterator();
    for (int i = 0; i < 10_000; i++) {
      queue.add(queue.iterator().next());
      queue.remove();
    }
    assertThat(Footprint.beyond(queue, kept)).isLessThan(3_000);
    assertThat(kept).toIterable().isEqualTo(IntStream.range(0, 200).boxed().toList());
  }

  @Test
  void waitersThatGiveUpLeaveNothingBehind() throws Exception {
    TxQueue<Integer> queue = new TxQueue<>(1);
    int empty = Footprint.of(queue);
    for (int i = 0; i < 20; i++) {
      assertThat(queue.poll(1, NANOSECONDS)).isNull();
    }
    assertThat(Footprint.of(queue)).isEqualTo(empty);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void aPhaserShrinksAsItsPartiesLeave(int degree) {
    TxPhaser phaser = new TxPhaser(degree);
    int alone = Footprint.of(phaser);
    List<Party> parties = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      parties.add(phaser.founder().register(Mode.SIGNAL_ONLY));
    }
    Collections.shuffle(parties, new Random(degree));
    while (!parties.isEmpty()) {
      parties.subList(0, 50).forEach(Party::close);
      parties.subList(0, 50).clear();
      assertThat(Footprint.of(phaser)).isLessThanOrEqualTo(alone + 4 * parties.size());
    }
  }
}
