package dev.tacit.conformance.stalls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.LongRef;
import dev.tacit.stm.explicit.Transaction;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/**
 * A body that waits or loops lets another commit. Its own writes stay hidden, and are made once.
 */
class StalledBodyTest extends Scenario {
  private static final Latch INITIALIZING = new Latch(1);
  private static final Latch MAY_INITIALIZE = new Latch(1);

  private final Box written = new Box();
  private final Box released = new Box();
  private final Thread stalled = Thread.currentThread();
  private final Object monitor = new Object();
  private volatile boolean flag;

  /** The body runs on this thread, which may have a solo turn. */
  private void assertPassed(Runnable stall, Worker<Long> rival) {
    Stm.atomic(
        () -> {
          written.value++;
          stall.run();
          written.value += 10;
        });
    assertThat(rival.join()).as("what the rival saw").isZero();
    assertThat(List.of(written.value, released.value)).containsExactly(11L, 1L);
  }

  /** Starts a rival that commits once the body has stalled, and only then lets it go. */
  private Worker<Long> rival(BooleanSupplier hasStalled, Runnable release) {
    return Worker.call(
        () -> {
          Latch.until(hasStalled);
          long seen = commit();
          release.run();
          return seen;
        });
  }

  private Worker<Long> rivalOf(String method, Runnable release) {
    return rival(() -> Worker.isIn(stalled, method), release);
  }

  @Atomic
  private long commit() {
    released.value = 1;
    return written.value;
  }

  @Test
  void inALoopThatCounts() {
    assertPassed(this::count, rivalOf("count", () -> {}));
  }

  private void count() {
    Box rounds = new Box();
    while (released.value == 0) {
      rounds.value++;
    }
  }

  @Test
  void inARecursionWithNoLoop() {
    assertPassed(() -> recurse(60), rivalOf("recurse", () -> {}));
  }

  private void recurse(int depth) {
    if (depth > 0 && released.value == 0) {
      recurse(depth - 1);
      recurse(depth - 1);
    }
  }

  @Test
  void inASpinOnAVolatileField() {
    assertPassed(this::spin, rivalOf("spin", () -> flag = true));
  }

  private void spin() {
    while (!flag) {
      Thread.onSpinWait();
    }
  }

  @Test
  void onAMonitor() {
    Latch locked = new Latch(1);
    Worker<Long> rival =
        Worker.call(
            () -> {
              synchronized (monitor) {
                locked.signal();
                Latch.until(
                    () ->
                        Worker.isIn(stalled, "lock") && stalled.getState() == Thread.State.BLOCKED);
                return commit();
              }
            });
    locked.await();
    assertPassed(this::lock, rival);
  }

  private void lock() {
    synchronized (monitor) {
      written.value += released.value - 1;
    }
  }

  @Test
  void inNonTransactionalCode() {
    Latch release = new Latch(1);
    assertPassed(() -> waitOutside(release), rivalOf("waitOutside", release::signal));
  }

  @NonTransactional
  private static void waitOutside(Latch release) {
    release.await();
  }

  @Test
  void inAClassInitializer() {
    assertPassed(() -> Slow.uses++, rival(INITIALIZING::isOpen, MAY_INITIALIZE::signal));
  }

  private static final class Slow {
    static int uses;

    static {
      INITIALIZING.signal();
      MAY_INITIALIZE.await();
    }
  }

  @Test
  void inAnExplicitBody() {
    LongRef ref = new LongRef(0);
    Transaction.run(
        tx -> {
          tx.write(ref, tx.read(ref) + 1);
          probe.interfere(() -> probe.note(ref.get() + commit()));
        });
    assertThat(probe.notes()).containsExactly(0L);
    assertThat(ref.get()).isEqualTo(1);
  }

  @Test
  void bodyThatSleeps() {
    assertPassed(
        this::sleepUntilReleased,
        rival(() -> stalled.getState() == Thread.State.TIMED_WAITING, () -> {}));
  }

  @Test
  void interruptOfASleepIsSeenOnce() {
    stalled.interrupt();
    boolean wasInterrupted =
        Stm.atomic(
            () -> {
              written.value++;
              try {
                TimeUnit.DAYS.sleep(1);
                return false;
              } catch (InterruptedException expected) {
                return true;
              }
            });
    assertThat(List.of(wasInterrupted, Thread.interrupted())).containsExactly(true, false);
    assertThat(written.value).isEqualTo(1);
  }

  private void sleepUntilReleased() {
    try {
      while (released.value == 0) {
        Thread.sleep(1);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
