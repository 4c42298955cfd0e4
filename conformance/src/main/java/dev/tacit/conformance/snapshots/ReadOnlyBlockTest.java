package dev.tacit.conformance.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.Stm;
import java.math.BigDecimal;
import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What a snapshot may do and what it may not, by itself and inside a transaction. */
class ReadOnlyBlockTest extends Scenario {
  private final Box box = new Box();
  private final int[] numbers = new int[64];
  private final List<String> names = new ArrayList<>(List.of("b", "a"));
  private final Map<String, Integer> empty = new HashMap<>();
  private final AtomicInteger counter = new AtomicInteger();
  private final ThreadLocal<String> local = ThreadLocal.withInitial(() -> "initial");
  private transient @Nullable Object cache;
  private volatile int flag;

  private static void assertRefusedAnywhere(Stm.Action<Exception> action, String... parts) {
    Stm.Body<Boolean, Exception> body =
        () -> {
          action.run();
          return true;
        };
    assertRefused(() -> Stm.snapshot(body), parts);
    assertRefused(() -> Stm.atomic(() -> Stm.snapshot(body)), parts);
  }

  @Test
  void aWriteToWhatItDidNotMakeIsRefusedAndDoesNotHappen() {
    assertRefusedAnywhere(() -> box.value = 1, "snapshot cannot write Box.value", "Stm.atomic");
    assertRefusedAnywhere(() -> box.set(0), "Box.value");
    assertRefusedAnywhere(() -> flag = 1, "ReadOnlyBlockTest.flag");
    assertRefusedAnywhere(() -> cache = "", "ReadOnlyBlockTest.cache");
    assertRefusedAnywhere(() -> numbers[3] = 0, "int[] element");
    assertRefusedAnywhere(() -> Arrays.fill(numbers, 1), "int[] element");
    assertRefusedAnywhere(() -> System.arraycopy(new int[] {1}, 0, numbers, 0, 1), "int[] element");
    assertRefusedAnywhere(() -> names.sort(null), "Object[] element");
    assertRefusedAnywhere(() -> empty.put("key", 1), "snapshot cannot write HashMap.");
    assertRefusedAnywhere(() -> local.set("other"), "the thread's map of ThreadLocals");
    assertThat(List.of(box.value, flag, cache == null, names, empty, local.get()))
        .containsExactly(0L, 0, true, List.of("b", "a"), Map.of(), "initial");
    assertThat(numbers).containsOnly(0);
  }

  @Test
  void aRefusedChangeThatIsCaughtLeavesNoPartBehind() {
    Map<String, Integer> tree = new TreeMap<>();
    Stm.Body<Boolean, RuntimeException> body =
        () -> {
          try {
            tree.put("key", 1); // Its first write is to a transient field that is null.
            return true;
          } catch (IllegalStateException refused) {
            return tree.containsKey("key");
          }
        };
    assertThat(Stm.snapshot(body)).isFalse();
    assertThat(Stm.atomic(() -> Stm.snapshot(body))).isFalse();
    assertThat(tree.containsKey("key")).isFalse();
  }

  @Test
  @SuppressWarnings({"JavaUtilDate", "deprecation"}) // That class is under test.
  void aChangeThatLooksLikeTheFillingOfACacheIsRefused() {
    Date date = new Date(0);
    assertRefusedAnywhere(() -> date.setMinutes(7), "snapshot cannot write Date.cdate");
    assertThat(date.getTime()).isZero();
  }

  @Test
  @SuppressWarnings({"JavaUtilDate", "deprecation"}) // That class is under test.
  void aCacheMayBeReadAgainAndHaveCachesOfItsOwn() {
    Date date = new Date(1_000_000_000);
    TreeMap<Integer, Integer> tree = new TreeMap<>(Map.of(1, 2, 3, 4));
    Stm.Body<String, RuntimeException> body =
        () ->
            date.getYear()
                + " "
                + date
                + tree.descendingMap().entrySet().size()
                + tree.descendingMap().values();
    List<String> seen = List.of(Stm.snapshot(body), Stm.atomic(() -> Stm.snapshot(body)));
    assertThat(seen).containsOnly("70 " + date + "2[4, 2]");
  }

  @Test
  @SuppressWarnings("ThreadLocalUsage") // It must be new.
  void aThreadLocalsInitialValueCountsAsShared() {
    ThreadLocal<List<String>> list = ThreadLocal.withInitial(ArrayList::new);
    assertRefusedAnywhere(() -> list.get().add("lost"), "snapshot cannot write");
    assertThat(list.get()).isEmpty();
  }

  @Test
  void soDoesWhatItHoldsBehindFinalFields() {
    record Holder<T>(T held) {}
    assertRefusedAnywhere(
        () -> initially(() -> new Holder<>(new Holder<>(new Box()))).held.held.set(1), "Box.value");
    assertRefusedAnywhere(
        () -> initially(() -> new ArrayList<>(List.of(new Holder<>(new Box())))).get(0).held.set(1),
        "Box.value");
    assertRefusedAnywhere(
        () -> initially(() -> new Holder<>(setterOf(new Box()))).held.run(), "Box.value");
  }

  @SuppressWarnings("ThreadLocalUsage") // It must be new.
  private static <T> T initially(Supplier<T> initial) {
    return ThreadLocal.withInitial(initial).get();
  }

  private static Runnable setterOf(Box target) {
    return () -> target.set(1);
  }

  @Test
  @SuppressWarnings("ThreadLocalUsage") // It must be new.
  void theThreadKeepsAnInitialValueWhole() {
    for (boolean nested : new boolean[] {false, true}) {
      ThreadLocal<Map<String, Integer>> tree = ThreadLocal.withInitial(TreeMap::new);
      Stm.Body<Map<String, Integer>, RuntimeException> body =
          () -> {
            try {
              tree.get().put("key", 1); // Its first write is to a transient field that is null.
              return Map.of();
            } catch (IllegalStateException refused) {
              return tree.get();
            }
          };
      Map<String, Integer> seen =
          nested ? Stm.atomic(() -> Stm.snapshot(body)) : Stm.snapshot(body);
      assertThat(tree.get()).isSameAs(seen);
      assertThat(seen.containsKey("key")).isFalse();
    }
  }

  @Test
  @SuppressWarnings("ThreadLocalUsage") // It must be new.
  void theTransactionAroundItOwnsAnInitialValue() {
    ThreadLocal<Map<String, Integer>> weak = ThreadLocal.withInitial(WeakHashMap::new);
    Stm.atomic(
        () -> {
          Stm.snapshot(weak::get);
          weak.get().put("key", 1); // A shared one would make it irrevocable, with a warning.
        });
    assertThat(weak.get()).containsOnlyKeys("key");
    assertThat(takeWarnings()).isEmpty();
  }

  @Test
  void theCachesThatItFillsAreDropped() {
    assertThat(Stm.snapshot(empty::values)).isNotSameAs(empty.values());
    assertThat(Stm.atomic(() -> Stm.snapshot(empty::keySet))).isNotSameAs(empty.keySet());
  }

  @Test
  @SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // Those classes are under test.
  void readsThatWorkInSharedFieldsAreAllowed() {
    TreeMap<Integer, Integer> tree = new TreeMap<>();
    Map<Integer, Integer> head = tree.headMap(5);
    assertThat(head).hasSize(0);
    tree.put(1, 2);
    Map<Integer, Integer> table = new Hashtable<>(tree);
    Stm.Body<String, RuntimeException> body =
        () ->
            String.join(
                " ",
                head.size() + "/" + table.hashCode(),
                new SimpleDateFormat("yyyy", Locale.ROOT).format(new Date(1_000_000_000)),
                NumberFormat.getInstance(Locale.ROOT).format(1234));
    assertThat(Stm.snapshot(body)).isEqualTo("1/3 1970 1,234");
    assertThat(Stm.atomic(() -> Stm.snapshot(body))).isEqualTo("1/3 1970 1,234");
  }

  @Test
  void aRetryAndWhatCannotBeUndoneAreRefused() {
    assertRefusedAnywhere(Stm::retry, "retry in a snapshot");
    assertRefusedAnywhere(() -> Stm.retryFor(Duration.ZERO), "retry in a snapshot");
    assertRefusedAnywhere(Stm::irrevocable, "snapshot cannot call Stm.irrevocable");
    assertRefusedAnywhere(counter::incrementAndGet, "incrementAndGet", "@NonTransactional");
    assertThat(counter).hasValue(0);
  }

  @Test
  @SuppressWarnings({"JavaUtilDate", "UnnecessaryAsync"}) // Those classes are under test.
  void whatItMakesIsItsOwn() {
    Date date = new Date(0);
    String report =
        Stm.snapshot(
            () -> {
              Map<String, BigDecimal> sums = new TreeMap<>();
              AtomicInteger count = new AtomicInteger();
              for (String name : names) {
                sums.merge(name, BigDecimal.valueOf(count.incrementAndGet()), BigDecimal::add);
              }
              undone(sums::clear);
              String list = names.stream().sorted().collect(Collectors.joining("+"));
              return String.format(
                  Locale.ROOT, "%s %s %,.1f %s %s", list, sums, 1234.5, local.get(), date);
            });
    assertThat(report).isEqualTo("a+b {a=2, b=1} 1,234.5 initial " + date);
  }

  @Test
  void insideATransactionItSeesThatOnesWritesAndEndsItsBan() {
    List<Long> seen =
        Stm.atomic(
            () -> {
              Box made = new Box();
              box.value = 1;
              long first = Stm.snapshot(() -> box.value);
              try {
                Stm.snapshot(() -> made.value = 5);
              } catch (IllegalStateException refused) {
                made.value--;
              }
              box.value++;
              return List.of(first, made.value);
            });
    assertThat(seen).containsExactly(1L, -1L);
    assertThat(box.value).isEqualTo(2);
  }

  @Test
  void anExceptionEndsItAndItsHooksRun() {
    assertFails(
        () ->
            Stm.snapshot(
                () -> {
                  Stm.afterRollback(() -> probe.note("undone"));
                  throw new Failure();
                }));
    boolean inside =
        Stm.snapshot(
            () -> {
              Stm.afterCommit(() -> box.set(1));
              return Stm.inTransaction();
            });
    Stm.quiesce();
    assertThat(List.of(inside, box.value, probe.notes()))
        .containsExactly(true, 1L, List.of("undone"));
  }
}
