package cases;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.*;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.*;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.*;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.*;
import java.util.function.IntConsumer;

/** Reading shared concurrent objects, and any use of those that the transaction makes. */
public class ConcurrentCases {
  static final List<Integer> NUMBERS = Arrays.asList(3, 1, 2);

  int sum;
  final Key key = new Key(0);
  final ConcurrentMap<Object, Integer> hashed = new ConcurrentHashMap<>();
  final ConcurrentNavigableMap<Integer, Integer> sorted = new ConcurrentSkipListMap<>();
  final List<Collection<Integer>> shared = collections();
  final AtomicInteger counter = new AtomicInteger(4);
  final AtomicLongArray cells = new AtomicLongArray(new long[] {5, 6});
  final LongAdder adder = new LongAdder();
  final Local local = new Local();

  /** All collide, so that a map's bin becomes a tree. */
  static class Key {
    int id;

    Key(int id) {
      this.id = id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key && ((Key) other).id == id;
    }

    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public String toString() {
      return "key" + id;
    }
  }

  /** Shows its value, so that the harness compares that. */
  static class Local extends ThreadLocal<String> {
    @Override
    protected String initialValue() {
      return "initial";
    }

    @Override
    public String toString() {
      return get();
    }
  }

  public ConcurrentCases() {
    for (int i = 0; i < 20; i++) {
      hashed.put(new Key(i), i);
      sorted.put(i, -i);
    }
    for (Collection<Integer> collection : shared) {
      collection.add(0);
      collection.addAll(NUMBERS);
      collection.remove(0);
    }
    adder.add(7);
    start(local);
  }

  @NonTransactional // so that a snapshot can make an instance
  private static void start(ThreadLocal<String> local) {
    local.set("before");
  }

  private static List<Collection<Integer>> collections() {
    return Arrays.asList(
        ConcurrentHashMap.newKeySet(),
        new ConcurrentSkipListSet<>(),
        new ConcurrentLinkedQueue<>(),
        new ConcurrentLinkedDeque<>(),
        new LinkedTransferQueue<>(),
        new CopyOnWriteArrayList<>(),
        new CopyOnWriteArraySet<>(),
        new ArrayBlockingQueue<>(99),
        new LinkedBlockingQueue<>(),
        new LinkedBlockingDeque<>(),
        new PriorityBlockingQueue<>());
  }

  private static void undone(Runnable work) {
    try {
      Stm.atomic(
          () -> {
            work.run();
            throw new CancellationException();
          });
    } catch (CancellationException expected) {
      // Plain code must get the same result, so it skips the work.
    }
  }

  /** Does the work in a nested block that is undone, if there is a transaction. */
  private static void inVain(Runnable work) {
    if (Stm.inTransaction()) {
      undone(work);
    }
  }

  private String walk(Collection<Integer> all) {
    all.forEach(n -> sum += n);
    for (int n : all) {
      sum += n;
    }
    all.iterator().forEachRemaining(n -> sum += n);
    return Arrays.asList(
            all,
            all.size(),
            all.isEmpty(),
            all.contains(2),
            all.containsAll(NUMBERS),
            all.stream().mapToInt(n -> sum += n).max(),
            Arrays.toString(all.toArray(new Integer[0])),
            new ArrayList<>(all),
            all instanceof Queue ? ((Queue<?>) all).peek() : null)
        .toString();
  }

  public Object looksUpAKeyAsItNowIsWhenHot() {
    key.id = 13;
    return hashed.get(key) + " " + hashed.containsKey(new Key(99)) + hashed.getOrDefault("x", -1);
  }

  public Object walksSharedMaps() {
    hashed.forEach((k, v) -> sum += v);
    sorted.headMap(5).descendingMap().forEach((k, v) -> sum += k);
    return walk(hashed.values())
        + walk(sorted.keySet())
        + hashed.entrySet()
        + sorted.floorEntry(50)
        + sorted.size()
        + new TreeMap<>(sorted).equals(sorted);
  }

  public Object walksSharedCollections() {
    StringBuilder text = new StringBuilder();
    shared.forEach(all -> text.append(walk(all)));
    return text;
  }

  public Object readsSharedAtomics() {
    return counter.get() + " " + counter + cells.get(1) + cells + adder.sum() + adder.intValue();
  }

  public Object failsInAWalk() {
    hashed.forEach((k, v) -> sum += 10 / (v - 7));
    return null;
  }

  public Object failsOutsideAnAtomicArray() {
    return new AtomicIntegerArray(1).incrementAndGet(1);
  }

  public Object usesItsOwnAtomicsWhenHot() {
    AtomicInteger number = new AtomicInteger();
    AtomicLong large = new AtomicLong(1);
    AtomicBoolean flag = new AtomicBoolean();
    AtomicReference<String> text = new AtomicReference<>("a");
    AtomicReferenceArray<String> texts = new AtomicReferenceArray<>(2);
    AtomicStampedReference<String> stamped = new AtomicStampedReference<>("s", 0);
    LongAdder total = new LongAdder();
    Runnable change =
        () -> {
          number.incrementAndGet();
          large.accumulateAndGet(3, (a, b) -> a * b + ++sum);
          flag.compareAndSet(flag.get(), !flag.get());
          text.updateAndGet(old -> old + "b");
          texts.set(1, texts.getAndSet(0, text.get()));
          stamped.attemptStamp("s", number.get());
          total.add(2);
        };
    change.run();
    inVain(change);
    change.run();
    return Arrays.asList(number, large, flag, text, texts, stamped.getStamp(), total);
  }

  public Object usesItsOwnMaps() {
    List<Map<Integer, Integer>> maps =
        Arrays.asList(new ConcurrentHashMap<>(sorted), new ConcurrentSkipListMap<>(sorted));
    for (Map<Integer, Integer> map : maps) {
      IntConsumer change =
          base -> {
            for (int i = 0; i < 60; i++) {
              map.merge(base + i, 1, (a, b) -> a + b + ++sum);
            }
            map.computeIfAbsent(-base, k -> ++sum);
            map.keySet().removeIf(k -> k % 7 == base % 7);
            map.replaceAll((k, v) -> v + 1);
          };
      change.accept(1);
      inVain(() -> change.accept(500));
      inVain(map::clear);
      change.accept(30);
    }
    return maps + " " + maps.get(0).size() + " " + maps.get(1).size();
  }

  public Object usesItsOwnCollections() {
    StringBuilder text = new StringBuilder();
    for (Collection<Integer> all : collections()) {
      all.addAll(NUMBERS);
      inVain(
          () -> {
            all.add(9);
            all.remove(1);
            all.clear();
          });
      all.add(5);
      all.removeIf(n -> n == 3);
      text.append(all instanceof Queue ? ((Queue<?>) all).poll() : null).append(walk(all));
    }
    return text;
  }

  public Object usesItsOwnLocks() {
    ReadWriteLock pair = new ReentrantReadWriteLock();
    for (Lock lock : Arrays.asList(new ReentrantLock(), pair.readLock(), pair.writeLock())) {
      lock.lock();
      sum++;
      lock.unlock();
    }
    CountDownLatch latch = new CountDownLatch(2);
    latch.countDown();
    return latch.getCount() + " " + new Semaphore(1).tryAcquire();
  }

  public Object setsAThreadLocalWhenHot() {
    String before = local.get();
    local.set("outer");
    inVain(() -> local.set("inner"));
    inVain(local::remove);
    return before + local.get();
  }

  public Object removesAThreadLocal() {
    local.remove();
    return local.get();
  }

  public Object initializesAThreadLocalInTheTransaction() {
    ThreadLocal<Integer> numbered = ThreadLocal.withInitial(() -> ++sum);
    ThreadLocal<Integer> inherited = new InheritableThreadLocal<>();
    inVain(numbered::get);
    for (int i = 0; i < 1000; i++) {
      inherited.set(i);
      numbered.set(numbered.get() + inherited.get());
    }
    inherited.remove();
    return numbered.get() + " " + inherited.get();
  }
}
