package dev.tacit.deployments.collections;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.MinMaxPriorityQueue;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multiset;
import com.google.common.collect.Range;
import com.google.common.collect.TreeMultimap;
import com.google.common.collect.TreeMultiset;
import com.google.common.collect.TreeRangeMap;
import com.google.common.graph.ElementOrder;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Guava's collections. */
final class GuavaSubjects {
  private GuavaSubjects() {}

  static Stream<Subject<?>> all() {
    return Stream.of(
        multimap(ArrayListMultimap::create),
        multimap(LinkedHashMultimap::create),
        multimap(LinkedListMultimap::create),
        multimap(TreeMultimap::create),
        multiset(HashMultiset::create),
        multiset(TreeMultiset::create),
        Subject.<HashBiMap<Integer, Integer>>of(
            HashBiMap::create,
            (map, a, b) -> map.forcePut(a, b),
            (map, a, b) -> map.inverse().forcePut(a, b),
            (map, a, b) -> map.inverse().remove(a),
            (map, a, b) -> ImmutableMap.copyOf(map).get(a)),
        Subject.<HashBasedTable<Integer, Integer, Integer>>of(
            HashBasedTable::create,
            (table, a, b) -> table.put(a % 10, b % 10, a),
            (table, a, b) -> table.row(a % 10).merge(b % 10, 1, Integer::sum),
            (table, a, b) -> table.column(b % 10).remove(a % 10)),
        Subject.<TreeRangeMap<Integer, Integer>>of(
            TreeRangeMap::create,
            (ranges, a, b) -> {
              ranges.putCoalescing(Range.closed(a, a + b % 9), b % 3);
              return ranges.span();
            },
            (ranges, a, b) -> ranges.asMapOfRanges().values().remove(a % 9),
            (ranges, a, b) -> ranges.subRangeMap(Range.atLeast(a))),
        Subject.<MinMaxPriorityQueue<Integer>>of(
            MinMaxPriorityQueue::create,
            (queue, a, b) -> queue.addAll(ImmutableList.of(a, b, a + b)),
            (queue, a, b) -> queue.pollFirst(),
            (queue, a, b) -> queue.pollLast(),
            (queue, a, b) -> queue.removeIf(element -> element % 20 == a)),
        Subject.<EvictingQueue<Integer>>of(
            () -> EvictingQueue.create(20),
            (queue, a, b) -> queue.addAll(ImmutableList.of(a, b)),
            (queue, a, b) -> queue.poll()),
        Subject.<MutableGraph<Integer>>of(
            () ->
                GraphBuilder.directed()
                    .allowsSelfLoops(true)
                    .incidentEdgeOrder(ElementOrder.stable())
                    .build(),
            (graph, a, b) -> graph.putEdge(a % 16, b % 16),
            (graph, a, b) -> graph.removeNode(a % 64),
            (graph, a, b) -> Graphs.hasCycle(graph)));
  }

  private static Subject<?> multimap(Supplier<Multimap<Integer, Integer>> empty) {
    return Subject.of(
        empty,
        (map, a, b) -> map.put(a % 20, b),
        (map, a, b) -> map.get(a % 20).add(b),
        (map, a, b) -> map.removeAll(a),
        (map, a, b) -> map.entries().removeIf(entry -> entry.getValue() == b),
        (map, a, b) -> ImmutableSortedSet.copyOf(map.values()).headSet(a));
  }

  private static Subject<?> multiset(Supplier<Multiset<Integer>> empty) {
    return Subject.of(
        empty,
        (bag, a, b) -> bag.add(a, b),
        (bag, a, b) -> bag.remove(a, b),
        (bag, a, b) -> bag.elementSet().remove(a),
        (bag, a, b) -> bag.size());
  }
}
