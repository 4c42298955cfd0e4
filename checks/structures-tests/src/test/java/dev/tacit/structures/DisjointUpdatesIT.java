package dev.tacit.structures;

import static dev.tacit.structures.Threads.attemptsWhenOverlapped;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.structures.Threads.Work;
import dev.tacit.structures.TxPhaser.Mode;
import dev.tacit.structures.TxPhaser.Party;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One transaction commits in the middle of another. Only a true conflict may cost an attempt. */
class DisjointUpdatesIT {
  private final Map<Integer, String> map = new TxMap<>();
  private final TxQueue<String> queue = new TxQueue<>(4);
  private final TxCounter counter = new TxCounter();

  @Test
  void insertionsIntoHashMapConflict() throws Exception {
    Map<Integer, String> plain = new HashMap<>(Map.of(0, "z"));
    assertConflict(() -> plain.put(1, "a"), () -> plain.put(2, "b"));
  }

  @Test
  void insertions() throws Exception {
    assertNoConflict(() -> map.put(1, "a"), () -> map.put(2, "b"));
    assertThat(map).isEqualTo(Map.of(1, "a", 2, "b")).hasSize(2);
  }

  @Test
  void removalAndInsertion() throws Exception {
    Set<Integer> set = new TxSet<>();
    set.add(1);
    assertNoConflict(() -> set.removeAll(List.of(1)), () -> set.add(2));
    assertThat(set).containsExactly(2).hasSize(1);
  }

  @Test
  void replacementsInOneBucket() throws Exception {
    map.putAll(Map.of(0, "a", 256, "b"));
    assertNoConflict(() -> map.merge(0, "!", String::concat), () -> map.put(256, "c"));
    assertThat(map).isEqualTo(Map.of(0, "a!", 256, "c"));
  }

  @Test
  void growth() throws Exception {
    assertNoConflict(
        () -> map.put(1, "a"),
        () -> {
          for (int i = 0; i < 40; i++) {
            map.put(i * 256, "splits bucket 0, and its children");
          }
        });
    assertThat(map).hasSize(41);
  }

  @Test
  void insertionsBelowOneBucketThatHasSplit() throws Exception {
    Map<Integer, String> small = new TxMap<>(1);
    small.putAll(Map.of(0, "", 1, "", 2, "", 3, "", 4, ""));
    assertNoConflict(() -> small.put(5, "a"), () -> small.put(6, "b"));
  }

  @Test
  void sizeAndReplacement() throws Exception {
    map.put(1, "a");
    assertNoConflict(() -> counter.add(map.size()), () -> map.put(1, "b"));
  }

  @Test
  void sizeConflictsWithInsertion() throws Exception {
    assertConflict(() -> counter.add(map.size()), () -> map.put(1, "a"));
    assertThat(counter.get()).isEqualTo(1);
  }

  @Test
  void anAbsentKeyConflictsWithItsInsertion() throws Exception {
    assertConflict(() -> map.put(1, map.getOrDefault(2, "none")), () -> map.put(2, "b"));
    assertThat(map).containsEntry(1, "b");
  }

  @Test
  void adds() throws Exception {
    assertNoConflict(() -> counter.add(5), counter::decrement);
    assertThat(counter.get()).isEqualTo(4);
  }

  @Test
  void addsThatDependOnTheSumConflict() throws Exception {
    Work claimTheOnlySeat = () -> counter.add(counter.get() < 1 ? 1 : 0);
    assertConflict(claimTheOnlySeat, claimTheOnlySeat);
    assertThat(counter.get()).isEqualTo(1);
  }

  @Test
  void producerAndConsumer() throws Exception {
    queue.add("a");
    for (int lap = 0; lap < 4; lap++) {
      assertNoConflict(() -> queue.put("b"), queue::take);
      assertNoConflict(queue::take, () -> queue.put("c"));
    }
    assertThat(queue).containsExactly("c");
  }

  @Test
  void producerAndConsumerOfALargeQueueThatWasFull() throws Exception {
    TxQueue<String> large = new TxQueue<>(100);
    large.addAll(Collections.nCopies(100, "a"));
    large.drainTo(new ArrayList<>(), 4);
    for (int lap = 0; lap < 4; lap++) {
      assertNoConflict(() -> large.put("b"), large::take);
      assertNoConflict(large::take, () -> large.put("c"));
    }
  }

  @Test
  void readersOfAllOfALargeMap() throws Exception {
    IntStream.range(0, 3_000).forEach(key -> map.put(key, "a"));
    assertThat(map.containsValue("b")).isFalse(); // The first to read so many changes freezes them.
    // The second writes no word of its own, which might share a key with one of so many.
    assertNoConflict(
        () -> counter.add(map.containsValue("b") ? 1 : 0),
        () -> {
          if (map.containsValue("b")) {
            counter.increment();
          }
        });
  }

  @Test
  void consumersConflict() throws Exception {
    queue.addAll(List.of("a", "b"));
    assertConflict(queue::take, queue::take);
    assertThat(queue).isEmpty();
  }

  @Test
  void signalsInDifferentGroups() throws Exception {
    List<Party> parties = new ArrayList<>(List.of(new TxPhaser(2).founder()));
    for (int i = 1; i < 4; i++) {
      parties.add(parties.get(0).register(Mode.SIGNAL_WAIT));
    }
    assertNoConflict(parties.get(1)::signal, parties.get(3)::signal);
  }

  private static void assertNoConflict(Work first, Work second) throws Exception {
    assertThat(attemptsWhenOverlapped(first, second)).isEqualTo(2);
  }

  private static void assertConflict(Work first, Work second) throws Exception {
    assertThat(attemptsWhenOverlapped(first, second)).isGreaterThan(2);
  }
}
