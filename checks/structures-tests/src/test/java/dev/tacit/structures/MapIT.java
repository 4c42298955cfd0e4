package dev.tacit.structures;

import static dev.tacit.structures.Threads.inParallel;
import static dev.tacit.structures.Threads.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MapIT {
  private final Map<Integer, Integer> map = new TxMap<>(1);

  /** The mask decides which bits of the hashes differ: all, the top ones, or none. */
  record Key(int id, int mask) {
    @Override
    public int hashCode() {
      return (id * 0x9e3779b9) & mask;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0xc0000000, 0})
  void randomTransactionsActAsOnHashMap(int mask) {
    Random random = new Random(mask);
    Map<Key, Integer> actual = new TxMap<>(1);
    Map<Key, Integer> expected = new HashMap<>();
    for (int round = 0; round < 150; round++) {
      List<Function<Map<Key, Integer>, Object>> steps = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        steps.add(step(random.nextInt(400), new Key(random.nextInt(200), mask), round));
      }
      if (round % 3 == 0) {
        rolledBack(() -> apply(steps, actual));
      } else {
        assertThat(Stm.atomic(() -> apply(steps, actual))).isEqualTo(apply(steps, expected));
      }
      assertThat(new HashMap<>(actual)).isEqualTo(expected).hasSize(actual.size());
    }
  }

  private static Function<Map<Key, Integer>, Object> step(int choice, Key key, int value) {
    if (choice == 0) {
      return map -> {
        map.clear();
        return map.isEmpty();
      };
    }
    return switch (choice % 12) {
      case 0 -> map -> map.remove(key);
      case 1 -> map -> map.merge(key, value, (a, b) -> a % 2 == 0 ? null : a + b);
      case 2 -> map -> map.computeIfAbsent(key, Key::id);
      case 3 -> map -> map.computeIfPresent(key, (k, v) -> v + 1);
      case 4 -> map -> map.replace(key, value);
      case 5 -> map -> map.values().removeIf(v -> v == key.id());
      case 6 -> map -> map.values().stream().mapToInt(v -> v).sum() + map.size();
      case 7 -> map -> map.hashCode() + map.toString().length();
      case 8 -> map -> map.containsValue(value) == map.keySet().contains(key);
      default -> map -> map.put(key, value);
    };
  }

  private static List<Object> apply(
      List<Function<Map<Key, Integer>, Object>> steps, Map<Key, Integer> map) {
    return steps.stream().map(step -> step.apply(map)).toList();
  }

  @Test
  void anIteratorKeepsItsSnapshot() {
    map.putAll(Map.of(1, 10, 2, 20));
    Iterator<Integer> values = map.values().iterator();
    map.clear();
    map.put(3, 30);
    assertThat(values).toIterable().containsExactlyInAnyOrder(10, 20);
  }

  @Test
  void anIteratorInATransactionSeesItsWritesAndRollsBack() {
    map.put(1, 10);
    Stm.Action<RuntimeException> change =
        () -> {
          map.put(2, 20);
          for (var entries = map.entrySet().iterator(); entries.hasNext(); ) {
            Map.Entry<Integer, Integer> entry = entries.next();
            if (entry.getKey() == 1) {
              entries.remove();
            } else {
              entry.setValue(21);
            }
          }
        };
    rolledBack(change::run);
    assertThat(map).isEqualTo(Map.of(1, 10));
    Stm.atomic(change);
    assertThat(map).isEqualTo(Map.of(2, 21));
  }

  @Test
  void aStaleEntryDoesNotBringItsKeyBack() {
    map.put(1, 10);
    Map.Entry<Integer, Integer> entry = map.entrySet().iterator().next();
    map.remove(1);
    entry.setValue(11);
    assertThat(map).isEmpty();
  }

  @Test
  void forEachRunsItsActionOutsideTheSnapshotsTransaction() {
    map.put(1, 10);
    List<Boolean> seen = new ArrayList<>();
    map.forEach((key, value) -> seen.add(Stm.inTransaction()));
    map.keySet().forEach(key -> seen.add(Stm.inTransaction()));
    assertThat(seen).containsExactly(false, false);
  }

  @Test
  void aBulkOperationThatFailsChangesNothing() {
    map.putAll(Map.of(1, 10, 2, 20, 3, 30));
    int[] calls = {0};
    assertThatNullPointerException()
        .isThrownBy(() -> map.replaceAll((key, value) -> ++calls[0] == 3 ? null : 0));
    assertThat(map).isEqualTo(Map.of(1, 10, 2, 20, 3, 30));

    Set<Integer> set = new TxSet<>();
    assertThatNullPointerException().isThrownBy(() -> set.addAll(Arrays.asList(1, 2, null)));
    assertThat(set).isEmpty();
  }

  @Test
  void aFunctionMayUseTheMap() {
    assertThat(fibonacci(30)).isEqualTo(832_040);
    assertThat(map).hasSize(29);
  }

  private int fibonacci(int n) {
    return n < 2 ? n : map.computeIfAbsent(n, k -> fibonacci(k - 1) + fibonacci(k - 2));
  }

  @Test
  void aTransactionMayMakeAMapAndWaitOnAnother() throws Exception {
    Stm.Body<Map<Integer, Integer>, RuntimeException> copyOnceFilled =
        () -> {
          if (!map.containsKey(7)) {
            Stm.retry();
          }
          Map<Integer, Integer> copy = new TxMap<>();
          copy.putAll(map);
          return copy;
        };
    var waiter = Threads.start(() -> Stm.atomic(copyOnceFilled)).asleep();
    map.put(7, 70);
    assertThat(waiter.result()).isEqualTo(Map.of(7, 70));
  }

  @Test
  void snapshotsAndSizesAgreeWhileThreadsMoveValues() throws Exception {
    TxCounter keys = new TxCounter();
    map.put(0, 100);
    keys.set(1);
    inParallel(
        4,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 3_000; i++) {
            int from = random.nextInt(64);
            int to = random.nextInt(64);
            Stm.atomic(() -> moveOne(from, to, keys));
            if (i % 50 == 0) {
              assertThat(map.values().stream().mapToInt(v -> v).sum()).isEqualTo(100);
              assertThat(Stm.atomic(() -> map.size() - keys.get())).isZero();
            }
          }
        });
    assertThat(map.keySet().toArray()).hasSize(map.size()).hasSizeGreaterThan(1);
  }

  private void moveOne(int from, int to, TxCounter keys) {
    if (map.containsKey(from)) {
      if (map.merge(from, -1, (held, one) -> held == 1 ? null : held + one) == null) {
        keys.decrement();
      }
      if (map.merge(to, 1, Integer::sum) == 1) {
        keys.increment();
      }
    }
  }

  @Test
  void rejectsANegativeSize() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new TxSet<>(-1))
        .withMessageContaining("expectedSize");
  }
}
