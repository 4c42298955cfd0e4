package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** By default every transaction finishes, whatever the others do. */
class StarvationTest extends Scenario {
  private final Box box = new Box();
  private final Latch done = new Latch(1);

  @Test
  void aScanOfManyWordsCommitsWhileSmallWritersStream() {
    assumeBlocking();
    long[] words = new long[100_000];
    Latch streaming = new Latch(2);
    Callable<Long> stream =
        () -> {
          long commits = 0;
          for (; !done.isOpen(); commits++) {
            int index = ThreadLocalRandom.current().nextInt(words.length);
            Stm.atomic(() -> words[index]++);
            if (commits == 100) {
              streaming.signal();
            }
          }
          return commits;
        };
    List<Worker<Long>> writers = List.of(Worker.call(stream), Worker.call(stream));
    try {
      streaming.await();
      incrementAll(words);
    } finally {
      done.signal();
    }
    long small = writers.get(0).join() + writers.get(1).join();
    assertThat(Arrays.stream(words).sum()).isEqualTo(words.length + small);
  }

  @Atomic
  private static void incrementAll(long[] words) {
    for (int i = 0; i < words.length; i++) {
      words[i]++;
    }
  }

  /** The body is slower than a first lease, and a rival commits whenever it is let in. */
  @Test
  void aSlowTransactionWinsSoonAfterMaxAttempts() {
    assumeBlocking();
    Worker<Long> rival =
        Worker.call(
            () -> {
              long commits = 0;
              for (; !done.isOpen(); commits++) {
                box.add(1);
                LockSupport.parkNanos(100_000);
              }
              return commits;
            });
    try {
      Stm.atomic(
          () -> {
            probe.attempt();
            long seen = box.value;
            awaitRivalsCommit();
            box.value = seen + 1_000_000;
          });
    } finally {
      done.signal();
    }
    long small = rival.join();
    assertThat(box.value).isEqualTo(1_000_000 + small);
    assertThat(probe.attempts()).isLessThanOrEqualTo(OPTIONS.maxAttempts() + 10);
  }

  @NonTransactional
  private static void awaitRivalsCommit() {
    long commits = Stm.stats().commits();
    long end = System.nanoTime() + 30_000_000;
    Latch.until(() -> Stm.stats().commits() > commits + 1 || System.nanoTime() - end > 0);
  }

  @Test
  void aStalledBodyHoldsNobodyUp() {
    Stm.atomic(
        () -> {
          box.value += 1_000;
          probe.interfere(() -> Worker.runAll(3, thread -> addOneByOne(20)));
        });
    assertThat(box.value).isEqualTo(1_060);
  }

  private void addOneByOne(int count) {
    for (int i = 0; i < count; i++) {
      box.add(1);
    }
  }

  @Test
  void aStalledBodyDoesNotHoldUpQuiesce() {
    Stm.atomic(
        () -> {
          box.value++;
          probe.interfere(Stm::quiesce);
        });
    assertThat(box.value).isEqualTo(1);
  }
}
