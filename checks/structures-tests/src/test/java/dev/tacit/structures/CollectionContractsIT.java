package dev.tacit.structures;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.MapFeature;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guava's suites for the JDK's collection interfaces. */
class CollectionContractsIT {
  @ParameterizedTest
  @ValueSource(ints = {1, 256})
  void concurrentMap(int buckets) {
    TestStringMapGenerator maps =
        new TestStringMapGenerator() {
          @Override
          protected Map<String, String> create(Map.Entry<String, String>[] entries) {
            Map<String, String> map = new TxMap<>(buckets);
            for (Map.Entry<String, String> entry : entries) {
              map.put(entry.getKey(), entry.getValue());
            }
            return map;
          }
        };
    check(
        ConcurrentMapTestSuiteBuilder.using(maps)
            .named("TxMap")
            .withFeatures(
                MapFeature.GENERAL_PURPOSE,
                MapFeature.ALLOWS_ANY_NULL_QUERIES,
                CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
                CollectionSize.ANY)
            .createTestSuite());
  }

  @Test
  void set() {
    TestStringSetGenerator sets =
        new TestStringSetGenerator() {
          @Override
          protected Set<String> create(String[] elements) {
            Set<String> set = new TxSet<>();
            Collections.addAll(set, elements);
            return set;
          }
        };
    check(
        SetTestSuiteBuilder.using(sets)
            .named("TxSet")
            .withFeatures(
                CollectionFeature.GENERAL_PURPOSE,
                CollectionFeature.ALLOWS_NULL_QUERIES,
                CollectionSize.ANY)
            .createTestSuite());
  }

  @Test
  void queueThatWrapsAround() {
    TestStringQueueGenerator queues =
        new TestStringQueueGenerator() {
          @Override
          protected Queue<String> create(String[] elements) {
            Queue<String> queue = new TxQueue<>(8);
            Collections.addAll(queue, "a", "b", "c", "d", "e", "f", "g");
            queue.clear();
            Collections.addAll(queue, elements);
            return queue;
          }
        };
    check(
        QueueTestSuiteBuilder.using(queues)
            .named("TxQueue")
            .withFeatures(
                CollectionFeature.GENERAL_PURPOSE,
                CollectionFeature.KNOWN_ORDER,
                CollectionFeature.ALLOWS_NULL_QUERIES,
                CollectionSize.ANY)
            .createTestSuite());
  }

  @ParameterizedTest
  @ValueSource(classes = {TxMap.class, TxSet.class, TxQueue.class})
  void inheritsNoCodeThatWouldGoIrrevocable(Class<?> type) {
    assertThat(type.getMethods())
        .filteredOn(Method::isDefault)
        .extracting(method -> method.getDeclaringClass().getPackageName())
        .doesNotContain("java.util.concurrent");
  }

  private static void check(TestSuite suite) {
    TestResult result = new TestResult();
    suite.run(result);
    assertThat(Collections.list(result.errors())).map(CollectionContractsIT::describe).isEmpty();
    assertThat(Collections.list(result.failures())).map(CollectionContractsIT::describe).isEmpty();
    assertThat(result.runCount()).isGreaterThan(200);
  }

  private static String describe(TestFailure failure) {
    return failure + "\n" + failure.trace().lines().limit(8).toList() + "\n";
  }
}
