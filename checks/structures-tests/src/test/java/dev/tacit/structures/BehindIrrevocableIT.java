package dev.tacit.structures;

import static dev.tacit.structures.TxPhaser.Mode.SIGNAL_WAIT;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.Stm;
import dev.tacit.structures.Threads.Task;
import dev.tacit.structures.Threads.Work;
import dev.tacit.structures.TxPhaser.Party;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

/** Time limits and interrupts hold while no transaction can start, and strand no other waiter. */
class BehindIrrevocableIT {
  /** Long enough for a task to fall asleep and for a transaction to become irrevocable. */
  private static final long LIMIT_MILLIS = 500;

  private final TxQueue<Integer> queue = new TxQueue<>(1);
  private final TxPhaser phaser = new TxPhaser();
  private final Party party = phaser.founder();

  /**
   * Runs the second work on this thread, while an irrevocable transaction that did the first lasts.
   */
  private static void behind(Work holders, Work meanwhile) throws Exception {
    CountDownLatch held = new CountDownLatch(1);
    CountDownLatch end = new CountDownLatch(1);
    Stm.Action<Exception> body =
        () -> {
          Stm.irrevocable();
          holders.run();
          held.countDown();
          end.await();
        };
    Task<Boolean> holder = Threads.run(() -> Stm.atomic(body));
    held.await();
    try {
      meanwhile.run();
    } finally {
      end.countDown();
      holder.result();
    }
  }

  private static void interrupt(Task<?> task) {
    task.thread().interrupt();
    assertThatThrownBy(task::result).hasCauseInstanceOf(InterruptedException.class);
  }

  @Test
  void aCallThatCannotStartTimesOutAndChangesNothing() throws Exception {
    party.signal();
    behind(
        () -> {},
        () -> {
          long start = System.nanoTime();
          assertThat(queue.poll(120, MILLISECONDS)).isNull();
          assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(120));
          assertThat(queue.offer(1, 0, MILLISECONDS)).isFalse();
          assertThat(party.await(-1, MILLISECONDS)).isFalse();
        });
    assertThat(queue).isEmpty();
    assertThat(party.phase()).isZero();
    assertThat(party.await(0, MILLISECONDS)).isTrue();
  }

  @Test
  void thoseWhoSleepTimeOut() throws Exception {
    TxQueue<Integer> full = new TxQueue<>(1);
    full.add(0);
    party.register(SIGNAL_WAIT);
    party.signal();
    var poller = Threads.start(() -> queue.poll(LIMIT_MILLIS, MILLISECONDS)).asleepOrDone();
    var offerer = Threads.start(() -> full.offer(1, LIMIT_MILLIS, MILLISECONDS)).asleepOrDone();
    var waiter = Threads.start(() -> party.await(LIMIT_MILLIS, MILLISECONDS)).asleepOrDone();
    behind(
        () -> {},
        () -> {
          assertThat(poller.result()).isNull();
          assertThat(offerer.result()).isFalse();
          assertThat(waiter.result()).isFalse();
        });
    assertThat(full).containsExactly(0);
  }

  @Test
  void aCallThatCannotStartIsInterrupted() throws Exception {
    behind(
        () -> {},
        () -> {
          for (Work call :
              List.<Work>of(
                  queue::take, () -> queue.put(1), () -> queue.poll(1, DAYS), party::next)) {
            interrupt(Threads.run(call).heldUp());
          }
        });
    assertThat(queue).isEmpty();
    assertThat(phaser.completedPhases()).isZero();
    party.next();
    assertThat(phaser.completedPhases()).isEqualTo(1);
  }

  @Test
  void oneThatGivesUpPassesOnACallThatHasYetToCommit() throws Exception {
    var called = Threads.start(queue::take).asleep();
    var next = Threads.start(queue::take).asleep();
    behind(() -> queue.add(7), () -> interrupt(called));
    assertThat(next.result()).isEqualTo(7);
  }

  @Test
  void theHolderMayJoinOneThatWillGiveUp() throws Exception {
    var taker = Threads.start(queue::take).asleep();
    Task<Integer> poller =
        Stm.atomic(
            () -> {
              Stm.irrevocable();
              taker.thread().interrupt();
              taker.thread().join();
              Task<Integer> started = Threads.start(() -> queue.poll(100, MILLISECONDS));
              started.thread().join();
              return started;
            });
    assertThatThrownBy(taker::result).hasCauseInstanceOf(InterruptedException.class);
    assertThat(poller.result()).isNull();
  }

  @Test
  void aLimitEndsWithItsCall() throws Exception {
    CountDownLatch timedOut = new CountDownLatch(1);
    List<Task<Boolean>> adders = new ArrayList<>();
    behind(
        () -> {},
        () -> {
          adders.add(
              Threads.start(
                  () -> {
                    assertThat(queue.poll(0, MILLISECONDS)).isNull();
                    timedOut.countDown();
                    return queue.add(1);
                  }));
          timedOut.await();
          adders.get(0).heldUp();
          assertThat(queue.poll(120, MILLISECONDS)).isNull();
        });
    assertThat(adders.get(0).result()).isTrue();
  }
}
