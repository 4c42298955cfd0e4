package dev.tacit.conformance.stalls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** An irrevocable transaction waits for a thread that waits to start one. */
class DeadlockTest extends Scenario {
  private final Box box = new Box();
  private final Box holdersWork = new Box();
  private final Object monitor = new Object();

  /** Both threads run their code under the same lock. */
  private void assertFound(Consumer<Runnable> locked) {
    assertFound(locked, () -> locked.accept(() -> {}));
  }

  private void assertFound(Consumer<Runnable> locked, Stm.Action<Exception> holdersWait) {
    List<Worker<?>> holders = new ArrayList<>();
    Runnable start =
        () -> {
          holders.add(
              Irrevocable.doing(
                  () -> {
                    holdersWait.run();
                    holdersWork.value++;
                  }));
          box.add(1);
        };
    assertRefused(
        () -> locked.accept(start),
        "Deadlock",
        '"' + Thread.currentThread().getName() + '"',
        '"' + Irrevocable.THREAD + '"',
        "DeadlockTest.java");
    holders.forEach(Worker::join);
    assertThat(List.of(box.get(), holdersWork.get())).containsExactly(0L, 1L);
  }

  private void inMonitor(Runnable code) {
    synchronized (monitor) {
      code.run();
    }
  }

  private static Consumer<Runnable> under(Lock lock) {
    return code -> {
      lock.lock();
      try {
        code.run();
      } finally {
        lock.unlock();
      }
    };
  }

  @Test
  void onAMonitor() {
    assertFound(this::inMonitor);
  }

  @Test
  void onAReentrantLock() {
    assertFound(under(new ReentrantLock()));
  }

  @Test
  void onAReadLockWhoseWriterWaits() {
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    assertFound(under(lock.writeLock()), () -> under(lock.readLock()).accept(() -> {}));
  }

  @Test
  void inTheComputeOfAConcurrentMap() {
    Map<String, Integer> map = new ConcurrentHashMap<>(Map.of("key", 0));
    assertFound(
        code ->
            map.compute(
                "key",
                (key, value) -> {
                  code.run();
                  return 1;
                }),
        () -> map.remove("key"));
  }

  @Test
  void throughAThirdThread() {
    Consumer<Runnable> outer = under(new ReentrantLock());
    assertFound(
        code ->
            inMonitor(
                () -> {
                  Worker<?> third = Worker.start(() -> outer.accept(() -> inMonitor(() -> {})));
                  Latch.until(() -> Worker.isIn(third.thread(), "inMonitor"));
                  code.run();
                }),
        () -> outer.accept(() -> {}));
  }

  @Test
  void onAJoin() {
    Irrevocable.doing(() -> probe.note(joined(Worker.start(() -> box.add(1))).failure())).join();
    assertThat(probe.notes()).singleElement().asString().contains("Deadlock", Irrevocable.THREAD);
    assertThat(box.get()).isZero();
  }

  private static Worker<?> joined(Worker<?> worker) throws InterruptedException {
    worker.thread().join();
    return worker;
  }

  @Test
  void aWaitWithALimitIsNoDeadlock() {
    Lock lock = new ReentrantLock();
    under(lock)
        .accept(
            () -> {
              Worker<?> holder =
                  Irrevocable.doing(() -> probe.note(lock.tryLock(120, TimeUnit.MILLISECONDS)));
              box.add(1);
              holder.join();
            });
    assertThat(probe.notes()).containsExactly(false);
    assertThat(box.value).isEqualTo(1);
  }
}
