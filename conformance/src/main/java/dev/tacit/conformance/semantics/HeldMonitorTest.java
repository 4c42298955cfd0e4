package dev.tacit.conformance.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No abort and no wait leaves a monitor held. */
class HeldMonitorTest extends Scenario {
  private final Object lock = new Object();
  private final Box box = new Box();
  private final Box cleanups = new Box();

  @Test
  void anAbortInsideSynchronizedAndFinallyFreesTheMonitor() {
    Stm.atomic(
        () -> {
          Stm.afterRollback(() -> probe.note(Thread.holdsLock(lock)));
          synchronized (lock) {
            try {
              long seen = box.value;
              probe.interfere(() -> box.add(10));
              box.value += seen;
            } finally {
              cleanups.value++;
            }
          }
        });
    assertThat(probe.notes()).containsOnly(false);
    assertThat(Thread.holdsLock(lock)).isFalse();
    assertThat(List.of(box.value, cleanups.value)).containsExactly(20L, 1L);
  }

  @Test
  void aRetryInsideASynchronizedBlockSleepsWithoutTheMonitor() {
    Stm.Body<Long, RuntimeException> take =
        () -> {
          synchronized (lock) {
            return box.take();
          }
        };
    Worker<Long> taker = Worker.call(() -> Stm.atomic(take)).asleep();
    synchronized (lock) {
      box.set(2);
    }
    assertThat(taker.join()).isEqualTo(2);
  }

  @Atomic
  private synchronized long take() {
    return box.take();
  }

  @Atomic
  private synchronized void put(long item) {
    box.put(item);
  }

  @Test
  void aSynchronizedAtomicMethodLetsTheWriterInWhileItWaits() {
    Worker<Long> taker = Worker.call(this::take).asleep();
    put(3);
    assertThat(taker.join()).isEqualTo(3);
  }

  @Test
  void soDoesOneThatIsNested() {
    Worker<Long> taker = Worker.call(() -> Stm.atomic(this::take)).asleep();
    put(3);
    assertThat(taker.join()).isEqualTo(3);
  }

  @Test
  void synchronizedProducersAndConsumersAllFinish() {
    Worker.runAll(
        4,
        thread -> {
          for (int item = 1; item <= 10; item++) {
            if (thread % 2 == 0) {
              put(item);
            } else {
              cleanups.add(take());
            }
          }
        });
    assertThat(cleanups.value).isEqualTo(110);
  }

  @Test
  void anIrrevocableTransactionGetsAMonitorFromOneThatWaitsToStart() {
    Worker<?> putter =
        Stm.atomic(
            () -> {
              Stm.irrevocable();
              Worker<?> started = Worker.start(() -> put(1));
              Latch.until(started::isParked);
              synchronized (this) {
                cleanups.value++;
              }
              return started;
            });
    putter.join();
    assertThat(List.of(box.value, cleanups.value)).containsOnly(1L);
  }

  @Test
  void waitingToStartKeepsTheMonitorOfAPlainCaller() {
    Box holders = new Box();
    Stm.Action<Exception> guarded =
        () -> {
          synchronized (this) {
            probe.note(++holders.value);
            addUnderMonitor();
            holders.value--;
          }
        };
    List<Worker<?>> workers =
        Stm.atomic(
            () -> {
              Stm.irrevocable();
              Worker<?> first = Worker.start(guarded);
              Worker<?> second = Worker.start(guarded);
              awaitLendingOf(first.thread(), second.thread());
              return List.of(first, second);
            });
    workers.forEach(Worker::join);
    assertThat(probe.notes()).containsExactly(1L, 1L);
  }

  @Atomic
  private synchronized void addUnderMonitor() {
    box.value++;
  }

  /** Returns when the monitor's holder has parked several times, and so has considered lending. */
  @NonTransactional
  private static void awaitLendingOf(Thread... threads) {
    ThreadMXBean bean = ManagementFactory.getThreadMXBean();
    Latch.until(
        () -> Stream.of(threads).anyMatch(t -> bean.getThreadInfo(t.getId()).getWaitedCount() > 4));
  }

  @Test
  void aSleepingTransactionPassesOnANotifyThatItTook() {
    Worker<Long> taker = Worker.call(this::take).asleep();
    Worker<?> plain =
        Worker.start(
            () -> {
              synchronized (this) {
                while (cleanups.value == 0) {
                  wait();
                }
              }
            });
    Latch.until(plain::isParked);
    synchronized (this) {
      cleanups.value = 1;
      notify();
    }
    plain.join();
    put(1);
    assertThat(taker.join()).isEqualTo(1);
  }
}
