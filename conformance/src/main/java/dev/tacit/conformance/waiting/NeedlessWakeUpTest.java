package dev.tacit.conformance.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.SoloTurns;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool.ManagedBlocker;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A commit wakes only those whom it may concern, once each. It wakes them before it returns. */
class NeedlessWakeUpTest extends Scenario {
  private final Box slot = new Box();
  private final Box other = new Box();

  @BeforeEach
  void assumeExactWaking() {
    assumeBlocking(); // A nonblocking waiter also looks by itself now and then.
    assumeManyOrecs();
  }

  private void assertWakesNobody(Stm.Action<Exception> code) throws Exception {
    Worker<Long> taker = Worker.call(slot::take);
    ManagedBlocker sleep = taker.sleep();
    SoloTurns.takeIfAsked();
    code.run();
    boolean woken = sleep.isReleasable();
    slot.set(1);
    assertThat(taker.join()).isEqualTo(1);
    assertThat(woken).as("woken").isFalse();
  }

  private static void irrevocably(Stm.Action<Exception> body) throws Exception {
    Stm.atomic(
        () -> {
          Stm.irrevocable();
          body.run();
        });
  }

  @Test
  void notForTheSameFieldOfAnotherObjectNorForAReadOrARollback() throws Exception {
    assertWakesNobody(
        () -> {
          Stm.atomic(() -> other.value += slot.value + 1);
          undone(() -> slot.value = 5);
        });
  }

  @Test
  void notForAnIrrevocableCommitWhoseCallsWriteNoPlainWord() throws Exception {
    AtomicLong count = new AtomicLong();
    Map<String, Long> map = new ConcurrentHashMap<>();
    Lock lock = new ReentrantLock();
    assertWakesNobody(
        () ->
            irrevocably(
                () -> {
                  other.value++;
                  lock.lock();
                  try {
                    map.put("count", count.incrementAndGet());
                  } finally {
                    lock.unlock();
                  }

                  System.err.print("logged");
                }));
    assertThat(takeWarnings()).isEqualTo("logged");
    assertThat(map).containsEntry("count", 1L);
  }

  @Test
  void anIrrevocableCommitWakesTheReaderOfWhatItWroteAndNoOther() throws Exception {
    Worker<Long> concerned = Worker.call(other::take).asleep();
    assertWakesNobody(() -> irrevocably(() -> other.value = new AtomicLong(7).get()));
    assertThat(concerned.join()).isEqualTo(7);
  }

  @Test
  void aWriteInAnOpaqueCallsCallbackStillWakes() throws Exception {
    Map<String, Long> map = new ConcurrentHashMap<>();
    Worker<Long> taker = Worker.call(slot::take).asleep();
    irrevocably(() -> map.computeIfAbsent("key", key -> slot.value = 3));
    assertThat(taker.join()).isEqualTo(3);
  }

  @Test
  void aWriteByAnOpaqueCallStillWakes() throws Exception {
    List<String> sink = new ArrayList<>();
    var source = new ArrayBlockingQueue<>(1, false, List.of("item"));
    Stm.Body<String, RuntimeException> first =
        () -> {
          if (sink.isEmpty()) {
            Stm.retry();
          }
          return sink.get(0);
        };
    Worker<String> reader = Worker.call(() -> Stm.atomic(first)).asleep();
    irrevocably(() -> source.drainTo(sink));
    assertThat(reader.join()).isEqualTo("item");
  }

  @Test
  void aCommitToManyWordsWakesEachOfTheirReadersOnce() {
    long[] words = new long[500];
    List<Worker<?>> waiters = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      waiters.add(Worker.start(() -> awaitSum(words, 2L * words.length)));
    }
    waiters.forEach(Worker::sleep);
    SoloTurns.takeIfAsked();
    long waits = Stm.stats().waits();
    Stm.atomic(() -> Arrays.fill(words, 1));
    waiters.forEach(Worker::sleep);
    long sleeps = Stm.stats().waits() - waits;
    Stm.atomic(() -> Arrays.fill(words, 2));
    waiters.forEach(Worker::join);
    assertThat(sleeps).isEqualTo(waiters.size());
  }

  @Atomic
  private static void awaitSum(long[] words, long wanted) {
    long sum = 0;
    for (long word : words) {
      sum += word;
    }
    if (sum != wanted) {
      Stm.retry();
    }
  }
}
