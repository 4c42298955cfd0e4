package scenarios;

import static harness.Checks.equal;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.*;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.Scanner;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.*;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.*;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.*;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Concurrent objects that other threads and plain code use too. */
public class SharedConcurrent {
  static final ThreadLocal<String> LOCAL = new ThreadLocal<>();

  int count;

  /** Checks that a write made the transaction irrevocable, and stays whole after a rollback. */
  private static <T> void stays(T shared, Consumer<T> write, String expected) {
    long before = Stm.stats().irrevocables();
    Support.undone(() -> write.accept(shared));
    equal(expected, shared.toString());
    equal(before + 1, Stm.stats().irrevocables(), expected);
  }

  private static void removeFirst(Iterable<?> all) {
    Iterator<?> iterator = all.iterator();
    iterator.next();
    iterator.remove();
  }

  public void noWriteEscapesThroughANewViewOrIterator() {
    List<UnaryOperator<Map<Integer, Integer>>> kinds =
        List.of(ConcurrentHashMap::new, ConcurrentSkipListMap::new);
    Map<Integer, Integer> two = Map.of(1, 1, 2, 2);
    for (UnaryOperator<Map<Integer, Integer>> kind : kinds) {
      stays(kind.apply(two), map -> map.keySet().remove(1), "{2=2}");
      stays(kind.apply(two), map -> map.values().clear(), "{}");
      stays(kind.apply(two), map -> removeFirst(map.entrySet()), "{2=2}");
      stays(kind.apply(two), map -> removeFirst(map.values()), "{2=2}");
    }
    stays(
        new ConcurrentHashMap<>(two),
        map -> map.entrySet().iterator().next().setValue(5),
        "{1=5, 2=2}");
    stays(new ConcurrentHashMap<>(two), map -> map.keySet(0).add(3), "{1=1, 2=2, 3=0}");
    stays(new ConcurrentSkipListMap<>(two), map -> removeFirst(map.tailMap(2).keySet()), "{1=1}");
    stays(new ConcurrentSkipListSet<>(two.keySet()), set -> set.headSet(2).clear(), "[2]");
    List<Integer> list = List.of(1, 2);
    stays(new CopyOnWriteArrayList<>(list), all -> all.subList(0, 1).clear(), "[2]");
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(
            new ConcurrentLinkedQueue<>(list),
            new ConcurrentLinkedDeque<>(list),
            new LinkedTransferQueue<>(list),
            new LinkedBlockingQueue<>(list),
            new LinkedBlockingDeque<>(list),
            new PriorityBlockingQueue<>(list),
            new ArrayBlockingQueue<>(2, false, list))) {
      stays(queue, SharedConcurrent::removeFirst, "[2]");
      stays(new LinkedBlockingQueue<>(list), from -> from.drainTo(queue, 1), "[2]");
    }
  }

  public void aCallThatFindsNothingToWriteOnlyReads() {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    List<Map<Integer, Integer>> maps =
        List.of(new ConcurrentHashMap<>(Map.of(1, 1)), new ConcurrentSkipListMap<>(Map.of(1, 1)));
    for (Map<Integer, Integer> map : maps) {
      long before = Stm.stats().irrevocables();
      equal(1, Stm.atomic(() -> map.computeIfAbsent(1, key -> ++count + 1)));
      equal(null, Stm.atomic(() -> queue.poll()));
      equal(before, Stm.stats().irrevocables());
      harness.Checks.thrown(
          NullPointerException.class, () -> Stm.atomic(() -> map.computeIfAbsent(1, null)));
      stays(map, shared -> shared.computeIfAbsent(2, key -> key), "{1=1, 2=2}");
    }
    Reference<Object> reference = new WeakReference<>(this, queue);
    reference.enqueue();
    stays("", none -> equal(reference, queue.poll()), "");
    equal(null, queue.poll());
  }

  public void aWriteToSharedPropertiesStays() {
    stays(new Properties(), shared -> shared.setProperty("a", "b"), "{a=b}");
  }

  public void aScannerOverAnyOtherSourceIsOpaque() {
    Scanner scanner =
        new Scanner(
            new SequenceInputStream(
                new ByteArrayInputStream("1 2".getBytes()), InputStream.nullInputStream()));
    stays("", none -> scanner.nextInt(), "");
    equal(2, scanner.nextInt());
  }

  public void aNewObjectDoesNotMakeWhatItHoldsItsOwn() {
    stays(new AtomicInteger(), shared -> new AtomicReference<>(shared).get().set(1), "1");
    Support.undone(
        () -> new ConcurrentHashMap<String, Integer>().computeIfAbsent("a", key -> ++count));
    equal(0, count);
  }

  public void aWriteToEachKindWakesARetry() throws Exception {
    AtomicLong atomic = new AtomicLong();
    AtomicIntegerArray cells = new AtomicIntegerArray(1);
    Map<String, String> map = new ConcurrentHashMap<>();
    Queue<String> queue = new ArrayBlockingQueue<>(1);
    wakes(() -> atomic.get() > 0, () -> Stm.atomic(atomic::incrementAndGet));
    wakes(() -> cells.get(0) > 0, () -> Stm.atomic(() -> cells.set(0, 1)));
    wakes(() -> map.containsKey("k"), () -> Support.undone(() -> map.put("k", "v")));
    wakes(() -> !queue.isEmpty(), () -> Stm.atomic(() -> queue.add("e")));
  }

  private static void wakes(BooleanSupplier condition, Runnable write) throws Exception {
    long waits = Stm.stats().waits();
    FutureTask<Boolean> waiter =
        Support.inThread(
            () ->
                Stm.atomic(
                    () -> {
                      if (!condition.getAsBoolean()) {
                        Stm.retry();
                      }
                      return true;
                    }));
    while (Stm.stats().waits() == waits && !waiter.isDone()) {
      Thread.yield();
    }
    write.run();
    equal(true, waiter.get(30, TimeUnit.SECONDS));
  }

  @NonTransactional
  private static void once(AtomicBoolean done, Callable<Object> elsewhere) throws Exception {
    if (!done.getAndSet(true)) {
      Support.inThread(elsewhere).get(30, TimeUnit.SECONDS);
    }
  }

  public void aReadNeverSeesALaterTransactionThanTheOneBeforeIt() throws Exception {
    AtomicInteger atomic = new AtomicInteger();
    AtomicIntegerArray cells = new AtomicIntegerArray(1);
    Map<String, Integer> map = new ConcurrentHashMap<>(Map.of("k", 0));
    Queue<Integer> queue = new LinkedBlockingQueue<>();
    Callable<Object> advance =
        () ->
            Stm.atomic(
                () ->
                    List.of(
                        atomic.incrementAndGet(),
                        cells.incrementAndGet(0),
                        map.merge("k", 1, Integer::sum),
                        queue.add(1)));
    for (IntSupplier read :
        List.<IntSupplier>of(atomic::get, () -> cells.get(0), () -> map.get("k"), queue::size)) {
      AtomicBoolean done = new AtomicBoolean();
      List<Integer> differences = new ArrayList<>();
      Stm.atomic(
          () -> {
            int first = read.getAsInt();
            once(done, advance);
            note(differences, read.getAsInt() - first);
          });
      equal(Set.of(0), Set.copyOf(differences));
    }
  }

  @NonTransactional
  private static <T> void note(List<T> notes, T note) {
    notes.add(note);
  }

  @NonTransactional
  private static String localOutside() {
    return LOCAL.get();
  }

  public void plainCodeInATransactionSeesItsThreadLocals() {
    Map<String, String> opaque = new ConcurrentHashMap<>();
    List<Supplier<String>> readers =
        List.of(SharedConcurrent::localOutside, () -> opaque.compute("k", (k, v) -> LOCAL.get()));
    for (Supplier<String> plain : readers) {
      LOCAL.set("before");
      Support.undone(
          () -> {
            LOCAL.set("outer");
            equal("outer", plain.get());
            Support.undone(
                () -> {
                  LOCAL.remove();
                  equal(null, plain.get());
                });
            equal("outer outer", plain.get() + " " + LOCAL.get());
          });
      equal("before", LOCAL.get());
    }
  }

  public void whatAnOpaqueCallSetsLaterIsWhatCounts() {
    Map<String, String> opaque = new ConcurrentHashMap<>();
    Stm.atomic(
        () -> {
          LOCAL.set("first");
          opaque.computeIfAbsent(
              "k",
              key -> {
                LOCAL.set("second");
                return key;
              });
          equal("second", LOCAL.get());
        });
    equal("second", LOCAL.get());
  }

  public void aWalkThatBeganOutsideGoesOnInside() {
    Queue<Integer> queue = new LinkedBlockingQueue<>(List.of(1, 2));
    Iterator<Integer> iterator = queue.iterator();
    Spliterator<Integer> spliterator = queue.spliterator();
    Stm.atomic(() -> iterator.forEachRemaining(n -> count += n));
    Stm.atomic(() -> spliterator.forEachRemaining(n -> count += n));
    equal(6, count);
  }

  public void aNewObjectThatAnOpaqueCallHandsOverKeepsWhatOthersWrite() {
    List<Object> seen =
        Stm.atomic(
            () -> {
              AtomicInteger count = new AtomicInteger();
              Map<String, Integer> map = new ConcurrentHashMap<>();
              Thread other =
                  new Thread(
                      () -> {
                        count.addAndGet(10);
                        map.merge("key", 10, Integer::sum);
                      });
              try {
                Stm.atomic(
                    () -> {
                      count.incrementAndGet();
                      map.put("key", 1);
                      other.start();
                      other.join();
                      throw new InterruptedException();
                    });
              } catch (InterruptedException undone) {
                // The other thread built on the block's writes, so they must stay.
              }
              return List.<Object>of(count.get(), map.get("key"));
            });
    equal(List.of(11, 11), seen);
  }
}
