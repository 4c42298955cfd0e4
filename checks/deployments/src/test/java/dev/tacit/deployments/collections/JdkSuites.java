package dev.tacit.deployments.collections;

import static com.google.common.collect.testing.features.CollectionFeature.ALLOWS_NULL_VALUES;
import static com.google.common.collect.testing.features.CollectionFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION;
import static com.google.common.collect.testing.features.CollectionFeature.GENERAL_PURPOSE;
import static com.google.common.collect.testing.features.CollectionFeature.KNOWN_ORDER;
import static com.google.common.collect.testing.features.CollectionFeature.SUPPORTS_ITERATOR_REMOVE;

import com.google.common.collect.testing.FeatureSpecificTestSuiteBuilder;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableSetTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.TestStringSortedSetGenerator;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import junit.framework.TestSuite;

/**
 * guava-testlib's suites for the JDK's collections, with the suites that it derives for their
 * views. Serialization is left out: it is I/O.
 */
final class JdkSuites {
  private final CollectionSize size;
  private final UnaryOperator<Object> wrapper;

  /** Each collection is filled, then handed to its test through the wrapper. */
  JdkSuites(CollectionSize size, UnaryOperator<Object> wrapper) {
    this.size = size;
    this.wrapper = wrapper;
  }

  @SuppressWarnings("JdkObsolete") // LinkedList is under test
  List<TestSuite> all() {
    TestSuite linkedList = new TestSuite("LinkedList");
    linkedList.addTest(list("as a list", LinkedList::new));
    linkedList.addTest(queue("as a queue", LinkedList::new, KNOWN_ORDER, ALLOWS_NULL_VALUES));
    return List.of(
        list("ArrayList", ArrayList::new),
        linkedList,
        queue("ArrayDeque", ArrayDeque::new, KNOWN_ORDER),
        queue("PriorityQueue", PriorityQueue::new),
        hashMap("HashMap", HashMap::new),
        hashMap("LinkedHashMap", LinkedHashMap::new, KNOWN_ORDER),
        treeMap(),
        hashSet(),
        treeSet());
  }

  private TestSuite list(String name, Supplier<List<String>> empty) {
    var generator =
        new TestStringListGenerator() {
          @Override
          protected List<String> create(String[] elements) {
            return filled(empty.get(), elements);
          }
        };
    return build(
        name,
        ListTestSuiteBuilder.using(generator),
        ListFeature.GENERAL_PURPOSE,
        ALLOWS_NULL_VALUES,
        FAILS_FAST_ON_CONCURRENT_MODIFICATION);
  }

  private TestSuite queue(String name, Supplier<Queue<String>> empty, Feature<?>... more) {
    var generator =
        new TestStringQueueGenerator() {
          @Override
          protected Queue<String> create(String[] elements) {
            return filled(empty.get(), elements);
          }
        };
    return build(name, QueueTestSuiteBuilder.using(generator).withFeatures(more), GENERAL_PURPOSE);
  }

  private TestSuite hashMap(String name, Supplier<Map<String, String>> empty, Feature<?>... more) {
    var generator =
        new TestStringMapGenerator() {
          @Override
          protected Map<String, String> create(Map.Entry<String, String>[] entries) {
            return filled(empty.get(), entries);
          }
        };
    return build(
        name,
        MapTestSuiteBuilder.using(generator).withFeatures(more),
        MapFeature.GENERAL_PURPOSE,
        MapFeature.ALLOWS_NULL_KEYS,
        MapFeature.ALLOWS_NULL_VALUES,
        MapFeature.ALLOWS_ANY_NULL_QUERIES,
        MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION,
        SUPPORTS_ITERATOR_REMOVE);
  }

  private TestSuite treeMap() {
    var generator =
        new TestStringSortedMapGenerator() {
          @Override
          protected SortedMap<String, String> create(Map.Entry<String, String>[] entries) {
            return JdkSuites.this.<SortedMap<String, String>>filled(new TreeMap<>(), entries);
          }
        };
    return build(
        "TreeMap",
        NavigableMapTestSuiteBuilder.using(generator),
        MapFeature.GENERAL_PURPOSE,
        MapFeature.ALLOWS_NULL_VALUES,
        MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION,
        SUPPORTS_ITERATOR_REMOVE,
        KNOWN_ORDER);
  }

  private TestSuite hashSet() {
    var generator =
        new TestStringSetGenerator() {
          @Override
          protected Set<String> create(String[] elements) {
            return JdkSuites.this.<Set<String>>filled(new HashSet<>(), elements);
          }
        };
    return build(
        "HashSet",
        SetTestSuiteBuilder.using(generator),
        GENERAL_PURPOSE,
        ALLOWS_NULL_VALUES,
        FAILS_FAST_ON_CONCURRENT_MODIFICATION);
  }

  private TestSuite treeSet() {
    var generator =
        new TestStringSortedSetGenerator() {
          @Override
          protected SortedSet<String> create(String[] elements) {
            return JdkSuites.this.<SortedSet<String>>filled(new TreeSet<>(), elements);
          }
        };
    return build(
        "TreeSet",
        NavigableSetTestSuiteBuilder.using(generator),
        GENERAL_PURPOSE,
        KNOWN_ORDER,
        FAILS_FAST_ON_CONCURRENT_MODIFICATION);
  }

  private TestSuite build(
      String name, FeatureSpecificTestSuiteBuilder<?, ?> builder, Feature<?>... features) {
    return builder.named(name).withFeatures(features).withFeatures(size).createTestSuite();
  }

  private <C extends Collection<String>> C filled(C collection, String[] elements) {
    Collections.addAll(collection, elements);
    return wrapped(collection);
  }

  private <M extends Map<String, String>> M filled(M map, Map.Entry<String, String>[] entries) {
    for (Map.Entry<String, String> entry : entries) {
      map.put(entry.getKey(), entry.getValue());
    }
    return wrapped(map);
  }

  @SuppressWarnings("unchecked") // T is an interface, and a wrapper keeps those
  private <T> T wrapped(T collection) {
    return (T) wrapper.apply(collection);
  }
}
