package dev.tacit.structures;

import static dev.tacit.structures.Threads.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Structures large enough that iterators share parts with them act as the JDK's and its copies. */
class IteratorCopiesIT {
  private static final int[] HASH_MASKS = {-1, 0xffe00000, 0x0001c007, 63};

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void mapIteratorsKeepTheirSnapshots(@ForAll long seed, @ForAll boolean presized) {
    Random random = new Random(seed);
    int mask = HASH_MASKS[random.nextInt(HASH_MASKS.length)];
    Map<MapIT.Key, Integer> actual = new TxMap<>(presized ? 1_024 : 2);
    Map<MapIT.Key, Integer> expected = new HashMap<>();
    List<Runnable> checks = new ArrayList<>();
    for (int round = 0; round < 16; round++) {
      int putsInTen = round % 8 < 4 ? 9 : 0;
      for (int i = 0; i < 400; i++) {
        MapIT.Key key = new MapIT.Key(random.nextInt(600), mask);
        int value = random.nextInt();
        boolean put = random.nextInt(10) < putsInTen;
        apply(map -> put ? map.put(key, value) : map.remove(key), actual, expected, i % 97 == 0);
      }
      Iterator<Map.Entry<MapIT.Key, Integer>> iterator =
          Stm.atomic(() -> actual.entrySet().iterator());
      Map<MapIT.Key, Integer> copy = new HashMap<>(expected);
      checks.add(
          () -> {
            iterator.forEachRemaining(
                entry -> assertThat(copy.remove(entry.getKey())).isEqualTo(entry.getValue()));
            assertThat(copy).isEmpty();
          });
    }
    assertThat(actual).isEqualTo(expected);
    actual.clear();
    checks.forEach(Runnable::run);
  }

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void aQueueKeepsItsBoundAndItsIteratorsTheirSnapshots(
      @ForAll long seed, @ForAll @IntRange(min = 60, max = 400) int capacity) {
    Random random = new Random(seed);
    BlockingQueue<Integer> actual = new TxQueue<>(capacity);
    BlockingQueue<Integer> expected = new LinkedBlockingQueue<>(capacity);
    List<Runnable> checks = new ArrayList<>();
    for (int i = 0; i < 4_000; i++) {
      int element = i;
      int earlier = i - random.nextInt(capacity);
      int choice = random.nextInt(200);
      Function<BlockingQueue<Integer>, Object> step;
      if (choice == 0) {
        step = queue -> queue.remove(earlier);
      } else if (choice < (i % 2_000 < 1_400 ? 150 : 40)) {
        step = queue -> queue.offer(element);
      } else {
        step = BlockingQueue::poll;
      }
      apply(step, actual, expected, i % 97 == 0);
      if (i % 40 == 0) {
        Iterator<Integer> iterator = actual.iterator();
        List<Integer> copy = List.copyOf(expected);
        checks.add(() -> assertThat(iterator).toIterable().isEqualTo(copy));
        assertThat(actual.remainingCapacity()).isEqualTo(expected.remainingCapacity());
      }
    }
    checks.forEach(Runnable::run);
  }

  private static <T> void apply(Function<T, Object> step, T actual, T expected, boolean undone) {
    if (undone) {
      rolledBack(
          () -> {
            var unused = step.apply(actual);
          });
    } else {
      assertThat(step.apply(actual)).isEqualTo(step.apply(expected));
    }
  }

  @Test
  void aTransactionThatWalkedASharedSnapshotWakesForAnyChange() throws Exception {
    Map<Integer, Integer> map = new TxMap<>(1);
    IntStream.range(0, 1_000).forEach(key -> map.put(key, 0));
    assertThat(map.containsValue(1)).isFalse();
    Stm.Action<RuntimeException> awaitOne =
        () -> {
          if (!map.containsValue(1)) {
            Stm.retry();
          }
        };
    var waiter = Threads.run(() -> Stm.atomic(awaitOne)).asleep();
    map.put(777, 1);
    assertThat(waiter.result()).isTrue();
  }

  @Test
  void aParallelStreamNeedsNoTransactionOnItsOtherThreads() {
    TxQueue<Integer> queue = new TxQueue<>(5_000);
    IntStream.range(0, 5_000).forEach(queue::add);
    assertThat(queue.iterator().next()).isZero();
    Stm.Body<Integer, RuntimeException> sum =
        () -> {
          Stm.irrevocable();
          return queue.parallelStream().mapToInt(element -> element).sum();
        };
    assertThat(Stm.atomic(sum)).isEqualTo(4_999 * 2_500);
  }
}
