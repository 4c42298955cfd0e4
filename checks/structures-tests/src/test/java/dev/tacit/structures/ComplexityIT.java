package dev.tacit.structures;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.tacit.stm.Stm;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts an operation's work: the calls that it makes to keys, or the bytes that it allocates. */
class ComplexityIT {
  private static final int SIZE = 10_000;

  /** A copy of that many elements takes at least four times this. */
  private static final long FEW_BYTES = 6 * SIZE;

  private long calls;

  private final class Colliding implements Comparable<Colliding> {
    final int id;

    Colliding(int id) {
      this.id = id;
    }

    @Override
    public int hashCode() {
      calls++;
      return 7;
    }

    @Override
    public boolean equals(Object other) {
      calls++;
      return other instanceof Colliding key && key.id == id;
    }

    @Override
    public int compareTo(Colliding other) {
      calls++;
      return Integer.compare(id, other.id);
    }
  }

  @Test
  void comparableKeysWithOneHashCostWhatTheyDoInHashMap() {
    assertThat(callsToUse(new TxMap<>())).isLessThan(2 * callsToUse(new HashMap<>()));
  }

  private long callsToUse(Map<Colliding, Integer> map) {
    calls = 0;
    for (int id = 0; id < 1_000; id++) {
      map.put(new Colliding(id), id);
    }
    for (int id = 0; id < 1_000; id++) {
      assertThat(map.get(new Colliding(id))).isEqualTo(id);
      assertThat(map.containsKey(new Colliding(-1 - id))).isFalse();
    }
    for (Iterator<Integer> values = map.values().iterator(); values.hasNext(); ) {
      if (values.next() % 2 == 0) {
        values.remove();
      }
    }
    for (int id = 1; id < 1_000; id += 2) {
      assertThat(map.remove(new Colliding(id))).isEqualTo(id);
    }
    assertThat(map).isEmpty();
    return calls;
  }

  @Test
  void removingALargeSetFromASmallOneWalksTheSmall() {
    Set<Colliding> large = new HashSet<>();
    IntStream.range(0, 2_000).forEach(id -> large.add(new Colliding(id)));
    Set<Colliding> small = new TxSet<>();
    small.addAll(List.of(new Colliding(5), new Colliding(-5)));
    calls = 0;
    assertThat(small.removeAll(large)).isTrue();
    assertThat(calls).isLessThan(200);
    assertThat(small).extracting(key -> key.id).containsExactly(-5);
  }

  static Stream<Named<Supplier<Collection<Integer>>>> collections() {
    return Stream.of(
        Named.of("set", () -> filled(new TxSet<>())),
        Named.of("presized set", () -> filled(new TxSet<>(SIZE))),
        Named.of("queue", () -> filled(new TxQueue<>(SIZE))),
        Named.of("values", ComplexityIT::values));
  }

  @ParameterizedTest
  @MethodSource("collections")
  void workAtTheFrontCopiesLittle(Supplier<Collection<Integer>> maker) {
    Collection<Integer> all = maker.get();
    List<Consumer<Collection<Integer>>> operations =
        List.of(
            ComplexityIT::removeFirst,
            elements -> Stm.atomic(() -> removeFirst(elements)),
            elements -> elements.remove(elements.stream().findFirst().orElseThrow()),
            elements -> assertThat(elements.contains(elements.iterator().next())).isTrue());
    for (var operation : operations) {
      assertThat(bytesForEach(() -> operation.accept(all))).isLessThan(FEW_BYTES);
    }
    assertThat(all).hasSize(SIZE - 3 * 105);
  }

  @ParameterizedTest
  @MethodSource("collections")
  void anIteratorRemovesFromTheMiddleWithoutCopying(Supplier<Collection<Integer>> maker) {
    Collection<Integer> all = maker.get();
    Iterator<Integer> iterator = all.iterator();
    Runnable removeEverySecond =
        () -> {
          iterator.next();
          iterator.next();
          iterator.remove();
        };
    assertThat(bytesForEach(removeEverySecond)).isLessThan(FEW_BYTES / 10);
    assertThat(all).hasSize(SIZE - 105);
  }

  private static Collection<Integer> filled(Collection<Integer> collection) {
    IntStream.range(0, SIZE).forEach(collection::add);
    return collection;
  }

  private static Collection<Integer> values() {
    Map<Integer, Integer> map = new TxMap<>();
    IntStream.range(0, SIZE).forEach(key -> map.put(key, key));
    return map.values();
  }

  private static void removeFirst(Collection<Integer> collection) {
    Iterator<Integer> iterator = collection.iterator();
    iterator.next();
    iterator.remove();
  }

  /** Runs it 105 times. The first five link its code, and pay for the additions before them. */
  private static long bytesForEach(Runnable operation) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    IntStream.range(0, 5).forEach(round -> operation.run());
    long before = threads.getCurrentThreadAllocatedBytes();
    IntStream.range(0, 100).forEach(round -> operation.run());
    return (threads.getCurrentThreadAllocatedBytes() - before) / 100;
  }
}
