package dev.tacit.conformance.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Probe;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Snapshots;
import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Ref;
import dev.tacit.stm.explicit.Transaction;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A snapshot sees one instant, runs once, and holds no writer up. */
class SnapshotTest extends Scenario {
  private static final class Words {
    static long total;

    boolean flag;
    char letter = 'a';
    double real = 0.5;
    volatile int signal;
    String name = "old";
    final byte[] bytes = new byte[100];
    final long[] longs = new long[100];
    final Object[] refs = new Object[100];

    @Atomic
    @SuppressWarnings("NonAtomicVolatileUpdate") // The transaction makes it atomic.
    void change() {
      total++;
      flag = !flag;
      letter++;
      real *= 3;
      signal++;
      name += "er";
      bytes[33]--;
      for (int i = 0; i < longs.length; i++) {
        longs[i] += i;
      }
      System.arraycopy(longs, 1, longs, 0, 50);
      Arrays.fill(refs, 10, 90, name);
    }

    String show() {
      return List.of(total, flag, letter, real, signal, name)
          + Arrays.toString(bytes)
          + Arrays.toString(longs.clone())
          + Arrays.toString(refs);
    }
  }

  private final Box left = new Box();
  private final Box right = new Box();

  @Atomic
  private void move() {
    left.value--;
    right.value++;
  }

  private List<Long> both() {
    return List.of(left.value, right.value);
  }

  /** With any other engine a snapshot runs alone, and a writer would wait for it. */
  private static void assumeSupport() {
    assumeTrue(Snapshots.areSupported(), "this engine runs snapshots alone");
  }

  /** Returns what the reader sees after the writer, on another thread, has committed. */
  private <T> T readAfter(Stm.Action<Exception> writer, Supplier<T> reader) {
    assumeSupport();
    Probe once = new Probe();
    T seen =
        Stm.snapshot(
            () -> {
              once.attempt();
              once.interfere(
                  () -> {
                    SoloTurns.takeIfAsked();
                    writer.run();
                  });
              return reader.get();
            });
    assertThat(once.attempts()).isOne();
    return seen;
  }

  @Test
  void everyKindOfWordKeepsItsValue() {
    Words words = new Words();
    words.change();
    String before = Stm.atomic(words::show);
    Stm.Action<Exception> writer =
        () -> {
          words.change();
          undone(words::change);
          words.change();
        };
    assertThat(readAfter(writer, words::show)).isEqualTo(before);
    assertThat(Stm.snapshot(words::show)).isEqualTo(Stm.atomic(words::show)).isNotEqualTo(before);
  }

  @Test
  void anIrrevocableWriterIsHiddenToo() {
    Words words = new Words();
    String before = Stm.atomic(words::show);
    Stm.Action<RuntimeException> body =
        () -> {
          words.change();
          Stm.irrevocable();
          words.change();
        };
    assertThat(readAfter(() -> Stm.atomic(body), words::show)).isEqualTo(before);
  }

  @Test
  @SuppressWarnings("JdkObsolete") // Hashtable is under test.
  void collectionsKeepTheirContentsAndLendTheirViews() {
    List<Map<Integer, Integer>> maps =
        List.of(
            new HashMap<>(),
            new LinkedHashMap<>(),
            new TreeMap<>(),
            new Hashtable<>(),
            Collections.synchronizedMap(new TreeMap<>()));
    for (Map<Integer, Integer> map : maps) {
      Stm.atomic(() -> IntStream.range(0, 200).forEach(key -> map.put(key, key)));
      Stm.Action<RuntimeException> churn =
          () -> {
            IntStream.range(100, 900).forEach(key -> map.put(key, -1));
            IntStream.range(0, 50).forEach(map::remove);
          };
      Map<Integer, Integer> view = Collections.unmodifiableMap(map);
      Supplier<List<Integer>> report =
          () ->
              List.of(
                  view.size(),
                  view.keySet().stream().mapToInt(key -> key).sum(),
                  view.values().stream().mapToInt(value -> value).sum(),
                  new TreeMap<>(view).lastKey());
      assertThat(readAfter(() -> Stm.atomic(churn), report))
          .as("%s", map.getClass())
          .containsExactly(200, 19_900, 19_900, 199);
      assertThat(Stm.atomic(() -> view.values().size())).isEqualTo(850);
    }
  }

  @Test
  void theExplicitApiWritesAndReadsToo() {
    LongRef count = new LongRef(1);
    Ref<String> name = new Ref<>("old");
    Stm.Action<Exception> writer =
        () ->
            Transaction.run(
                tx -> {
                  count.set(2);
                  name.set("new");
                });
    assertThat(readAfter(writer, () -> name.get() + count.get())).isEqualTo("old1");
  }

  @Test
  void anAtomicMethodThatItCallsReadsThePastToo() {
    assertThat(readAfter(this::move, () -> Stm.snapshot(left::get) - right.get())).isZero();
  }

  @Test
  void eachOfSeveralHasItsOwnInstant() {
    assumeSupport();
    Latch end = new Latch(1);
    List<Worker<List<Long>>> readers = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      readers.add(openUntil(end));
      move();
    }
    end.signal();
    assertThat(readers.stream().map(Worker::join))
        .containsExactly(List.of(0L, 0L), List.of(-1L, 1L), List.of(-2L, 2L));
  }

  private Worker<List<Long>> openUntil(Latch end) {
    Latch open = new Latch(1);
    Stm.Body<List<Long>, RuntimeException> body =
        () -> {
          open.signal();
          end.await();
          return both();
        };
    Worker<List<Long>> reader = Worker.call(() -> Stm.snapshot(body));
    open.await();
    return reader;
  }

  @Test
  void aWriterThatItBeginsInTheMiddleOfIsNeitherSeenNorAborted() {
    assumeSupport();
    Latch end = new Latch(1);
    Beginner beginner = new Beginner(() -> openUntil(end));
    Stm.atomic(
        () -> {
          left.value--;
          probe.attempt();
          beginner.begin();
          right.value++;
        });
    end.signal();
    assertThat(beginner.reader().join()).containsExactly(0L, 0L);
    assertThat(probe.attempts()).isOne();
  }

  @NonTransactional
  private static final class Beginner {
    private final Supplier<Worker<List<Long>>> start;
    private final List<Worker<List<Long>>> started = new ArrayList<>();

    Beginner(Supplier<Worker<List<Long>>> start) {
      this.start = start;
    }

    void begin() {
      started.add(start.get());
    }

    Worker<List<Long>> reader() {
      return started.get(0);
    }
  }

  private volatile boolean read;

  @Test
  void aWriterThatLoopsAloneLetsItStart() {
    assumeSupport();
    Latch halfWay = new Latch(1);
    Stm.Action<RuntimeException> body =
        () -> {
          Stm.irrevocable();
          left.value--;
          halfWay.signal();
          while (!read) {
            right.value++;
          }
        };
    Worker<?> writer = Worker.start(() -> Stm.atomic(body));
    halfWay.await();
    List<Long> seen = Stm.snapshot(this::both);
    read = true;
    writer.join();
    assertThat(seen).containsExactly(0L, 0L);
  }

  @Test
  void itWaitsForAnIrrevocableWriterThatIsInACall() {
    Latch end = new Latch(1);
    Worker<?> writer =
        Irrevocable.doing(
            () -> {
              left.value--;
              end.await();
              right.value++;
            });
    Worker<List<Long>> reader = Worker.call(() -> Stm.snapshot(this::both));
    Latch.until(() -> reader.isParked() || reader.isDone());
    end.signal();
    writer.join();
    assertThat(reader.join()).isIn(List.of(0L, 0L), List.of(-1L, 1L));
  }

  @Test
  void outsideCodeSeesOnlyWhatIsCommitted() {
    assumeSupport();
    for (boolean irrevocable : new boolean[] {false, true}) {
      List<Long> before = Stm.atomic(this::both);
      List<Long> seen =
          Stm.atomic(
              () -> {
                if (irrevocable) {
                  Stm.irrevocable();
                }
                move();
                return snapshotOutside();
              });
      assertThat(seen).isEqualTo(before);
    }
  }

  @NonTransactional
  private List<Long> snapshotOutside() {
    return Stm.snapshot(this::both);
  }

  @Test
  void quiesceWaitsForItToEnd() {
    Latch end = new Latch(1);
    Worker<List<Long>> reader = openUntil(end);
    Worker<Boolean> waiter =
        Worker.call(
            () -> {
              Stm.quiesce();
              return end.isOpen();
            });
    Latch.until(() -> waiter.isParked() || waiter.isDone() || !Snapshots.areSupported());
    end.signal();
    reader.join();
    assertThat(waiter.join() || !Snapshots.areSupported()).isTrue();
  }

  @Test
  void onlyTheFirstValueIsKeptAndOnlyToTheEnd() {
    Object[] slot = {new Object()};
    WeakReference<Object> first = new WeakReference<>(slot[0]);
    Stm.Action<Exception> writer =
        () -> {
          WeakReference<Object> second =
              new WeakReference<>(Stm.atomic(() -> slot[0] = new int[1]));
          Stm.atomic(() -> slot[0] = "third");
          System.gc();
          assertThat(second.get()).isNull();
        };
    assertThat(readAfter(writer, () -> slot[0].getClass() == Object.class)).isTrue();
    System.gc();
    assertThat(first.get()).isNull();
  }

  @Test
  void anObjectIsNotKeptAliveForBeingWritten() {
    Stm.Action<Exception> writer =
        () -> {
          WeakReference<Box> written = writeAndDrop();
          System.gc();
          assertThat(written.get()).isNull();
        };
    assertThat(readAfter(writer, left::get)).isZero();
  }

  private static WeakReference<Box> writeAndDrop() {
    Box box = new Box();
    box.add(1);
    return new WeakReference<>(box);
  }

  @Test
  void totalsHoldBesideAStreamOfWriters() {
    Box[] boxes = Box.many(300);
    Latch audited = new Latch(100);
    Worker.runAll(
        4,
        thread -> {
          for (int i = thread; !audited.isOpen(); i++) {
            if (thread < 2) {
              assertThat(Stm.snapshot(() -> sum(boxes))).isZero();
              audited.signal();
            } else {
              transfer(boxes[i * 7 % boxes.length], boxes[i * 11 % boxes.length]);
              giveWay();
            }
          }
        });
  }

  private static long sum(Box[] boxes) {
    long sum = 0;
    for (int i = 0; i < boxes.length; i++) {
      sum += boxes[i].value;
      if (i % 100 == 0) {
        giveWay();
      }
    }
    return sum;
  }

  @Atomic
  private static void transfer(Box from, Box to) {
    from.value--;
    to.value++;
  }
}
