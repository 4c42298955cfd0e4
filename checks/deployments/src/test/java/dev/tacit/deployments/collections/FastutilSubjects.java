package dev.tacit.deployments.collections;

import it.unimi.dsi.fastutil.booleans.BooleanArrayList;
import it.unimi.dsi.fastutil.bytes.ByteArrayList;
import it.unimi.dsi.fastutil.chars.CharOpenHashSet;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.floats.FloatAVLTreeSet;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntRBTreeMap;
import it.unimi.dsi.fastutil.ints.IntBigArrayBigList;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import it.unimi.dsi.fastutil.shorts.ShortHeapPriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** fastutil's collections, over arrays of every primitive type. */
final class FastutilSubjects {
  private FastutilSubjects() {}

  static Stream<Subject<?>> all() {
    return Stream.of(
        map(Int2IntOpenHashMap::new),
        map(Int2IntLinkedOpenHashMap::new),
        map(Int2IntRBTreeMap::new),
        Subject.<Object2LongOpenHashMap<String>>of(
            Object2LongOpenHashMap::new,
            (map, a, b) -> map.addTo("key" + a, (long) b << 32),
            (map, a, b) -> map.removeLong("key" + a),
            (map, a, b) -> map.trim(),
            (map, a, b) -> map.clone().keySet()),
        Subject.<BooleanArrayList>of(
            BooleanArrayList::new,
            (list, a, b) -> list.add(a < b),
            (list, a, b) -> list.rem(a < b / 4)),
        Subject.<ByteArrayList>of(
            ByteArrayList::new,
            (list, a, b) -> list.addAll(0, ByteArrayList.of((byte) a, (byte) -b)),
            (list, a, b) -> list.rem((byte) a),
            (list, a, b) -> list.removeIf((byte element) -> element == -b)),
        Subject.<DoubleArrayList>of(
            DoubleArrayList::new,
            (list, a, b) -> list.add(a / (b + 1.0)),
            (list, a, b) -> {
              list.subList(0, Math.min(a, list.size())).unstableSort(null);
              return list.doubleStream().sum();
            },
            (list, a, b) -> list.removeIf((double element) -> element > a / 10.0)),
        Subject.<CharOpenHashSet>of(
            CharOpenHashSet::new,
            (set, a, b) -> set.add((char) ('A' + a)),
            (set, a, b) -> set.remove((char) ('A' + a))),
        Subject.<FloatAVLTreeSet>of(
            FloatAVLTreeSet::new,
            (set, a, b) -> set.add(a / 4f),
            (set, a, b) -> set.remove(a / 4f),
            (set, a, b) -> set.tailSet(a / 4f).size()),
        Subject.<IntBigArrayBigList>of(
            IntBigArrayBigList::new, (list, a, b) -> list.add(a), (list, a, b) -> list.rem(a)),
        Subject.<LongArrayFIFOQueue>of(
                LongArrayFIFOQueue::new,
                (queue, a, b) -> {
                  queue.enqueueFirst((long) a << b);
                  return queue.lastLong();
                },
                (queue, a, b) -> queue.isEmpty() ? null : queue.dequeueLastLong())
            .shownBy(queue -> queue.isEmpty() ? "" : queue.size() + " from " + queue.firstLong()),
        Subject.<ShortHeapPriorityQueue>of(
                ShortHeapPriorityQueue::new,
                (heap, a, b) -> {
                  heap.enqueue((short) (a - b));
                  return heap.size();
                },
                (heap, a, b) -> heap.isEmpty() ? null : heap.dequeueShort())
            .shownBy(heap -> heap.isEmpty() ? "" : heap.size() + " from " + heap.firstShort()));
  }

  private static Subject<?> map(Supplier<Int2IntMap> empty) {
    return Subject.of(
        empty,
        (map, a, b) -> map.put(a, b),
        (map, a, b) -> map.mergeInt(a, b, Math::max),
        (map, a, b) -> map.remove(a),
        (map, a, b) -> map.int2IntEntrySet().removeIf(entry -> entry.getIntValue() == b),
        (map, a, b) -> map.values().intStream().sum());
  }
}
