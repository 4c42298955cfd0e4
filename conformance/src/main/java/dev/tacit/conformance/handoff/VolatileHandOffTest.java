package dev.tacit.conformance.handoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Steps;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Plain code that sees a transaction's write to a volatile field meets no late store. */
class VolatileHandOffTest extends Scenario {
  private final long[] cells = new long[4];
  private final Object monitor = new Object();
  private boolean sealed;
  private volatile boolean closed;

  @Atomic
  private void fill(Runnable halfway) {
    if (!sealed && !closed) {
      cells[0] = cells[1] = 1;
      halfway.run();
      cells[2] = cells[3] = 1;
    }
  }

  @Atomic
  private void close() {
    closed = true;
  }

  @Test
  void notOfAnEarlierCommitThatIsWritingBack() {
    assertAnnouncedAfterWriteBack(this::close);
  }

  @Test
  void notIfAThirdTransactionPassesTheNewsOn() {
    Stm.Action<RuntimeException> announce =
        () -> {
          if (!sealed) {
            Stm.retry();
          }
          closed = true;
        };
    assertAnnouncedAfterWriteBack(
        () -> {
          Worker<?> announcer = Worker.start(() -> Stm.atomic(announce));
          Stm.atomic(() -> sealed = true);
          announcer.join();
        });
  }

  private void assertAnnouncedAfterWriteBack(Stm.Action<Exception> closing) {
    assumeFalse(OPTIONS.adaptive(), "needs the engine");
    Thread filler = Thread.currentThread();
    Latch storing = new Latch(1);
    Latch waiting = new Latch(2 * Pause.SPINS);
    Worker<?> closer =
        Worker.start(
            () -> {
              storing.await();
              closing.run();
            });
    Steps.observing(
        step -> {
          if (step == Step.AWAIT_STORES) {
            waiting.signal();
          } else if (step == Step.STORE && Thread.currentThread() == filler && !storing.isOpen()) {
            storing.signal();
            long end = System.nanoTime() + 200_000_000; // An engine need not mark its waits.
            Latch.until(() -> closed || waiting.isOpen() || System.nanoTime() - end > 0);
            probe.note(closed);
          }
        },
        () -> fill(() -> {}));
    closer.join();
    assertThat(probe.notes()).as("closed, before the first store").containsExactly(false);
    assertThat(cells).containsOnly(1);
    assertThat(closed).isTrue();
  }

  @Test
  void notOfAnAttemptThatIsHalfDone() {
    Thread filler = Thread.currentThread();
    Latch locked = new Latch(1);
    Worker<?> closer =
        Worker.start(
            () -> {
              synchronized (monitor) {
                locked.signal();
                Latch.until(
                    () -> Worker.isIn(filler, "lock") && filler.getState() == Thread.State.BLOCKED);
                close();
                assertThat(cells).containsOnly(0);
                Arrays.fill(cells, 7);
              }
            });
    locked.await();
    fill(this::lock);
    closer.join();
    assertThat(cells).as("no store and no undo came later").containsOnly(7);
  }

  private void lock() {
    synchronized (monitor) {
      Thread.onSpinWait();
    }
  }

  @Test
  void notOfTheAnnouncerItselfThoughItWroteTheFlagFirst() {

    Steps.observing(
        step -> probe.note(closed && cells[3] == 0),
        () ->
            Stm.atomic(
                () -> {
                  closed = true;
                  cells[3] = 1;
                }));
    assertThat(probe.notes()).as("closed, with a store to come").containsOnly(false);
  }

  @Test
  void anAttemptThatIsUndoneAnnouncesNothing() {
    undone(
        () -> {
          closed = true;
          lookFromOutside();
        });
    assertThat(probe.notes()).containsOnly(false);
    assertThat(closed).isFalse();
  }

  @NonTransactional
  private void lookFromOutside() {
    probe.note(closed);
  }
}
