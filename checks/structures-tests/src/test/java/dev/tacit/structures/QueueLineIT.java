package dev.tacit.structures;

import static dev.tacit.structures.Threads.inParallel;
import static dev.tacit.structures.Threads.rolledBack;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.structures.Threads.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Who wakes, among those who wait on a queue. */
class QueueLineIT {
  private static final int WAITERS = 20;

  private final TxQueue<Integer> queue = new TxQueue<>(4);

  @Test
  void eachElementWakesOneTakerInOrderOfArrival() throws Exception {
    List<Task<Integer>> takers = takers(WAITERS);
    long waits = Stm.stats().waits();
    for (int i = 0; i < WAITERS; i++) {
      queue.put(i);
      assertThat(takers.get(i).result()).isEqualTo(i);
    }
    assertThat(Stm.stats().waits() - waits).isLessThan(WAITERS / 2); // Words may share a key.
  }

  @Test
  void eachFreePlaceWakesOnePutterInOrderOfArrival() throws Exception {
    queue.addAll(List.of(0, 1, 2, 3));
    List<Task<Boolean>> putters = new ArrayList<>();
    for (int i = 0; i < WAITERS; i++) {
      int element = 4 + i;
      putters.add(Threads.run(() -> queue.put(element)).asleep());
    }
    long waits = Stm.stats().waits();
    for (int i = 0; i < WAITERS; i++) {
      assertThat(queue.take()).isEqualTo(i);
      putters.get(i).result();
    }
    assertThat(Stm.stats().waits() - waits).isLessThan(WAITERS / 2);
  }

  @Test
  void aBatchWakesATakerForEachElement() throws Exception {
    List<Task<Integer>> takers = takers(3);
    queue.addAll(List.of(1, 1));
    assertThat(takers.get(0).result() + takers.get(1).result()).isEqualTo(2);
    queue.add(2);
    assertThat(takers.get(2).result()).isEqualTo(2);
  }

  @Test
  void aBatchIsPassedDownTheLineInOrder() throws Exception {
    List<Task<Integer>> takers = takers(6);
    queue.addAll(List.of(0, 1, 2, 3));
    for (int i = 0; i < 4; i++) {
      assertThat(takers.get(i).result()).isEqualTo(i);
    }
    assertServedInOrder(takers.subList(4, 6));
  }

  @Test
  void manyFreePlacesArePassedDownTheLineInOrder() throws Exception {
    queue.addAll(List.of(-1, -1, -1, -1));
    List<Task<Boolean>> putters = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int element = i;
      putters.add(Threads.run(() -> queue.put(element)).asleep());
    }
    queue.clear();
    for (Task<Boolean> putter : putters) {
      putter.result();
    }
    assertThat(queue).containsExactly(0, 1, 2, 3);
  }

  @Test
  void nobodyElseIsWokenWhileACalledWaiterIsOnItsWay() throws Exception {
    SlowFirst slow = new SlowFirst();
    var second = Threads.start(() -> slow.line.await(queue::poll, Waits.FOREVER)).asleep();
    var sleep = (ForkJoinPool.ManagedBlocker) LockSupport.getBlocker(second.thread());
    slow.supply(1);
    slow.supply(2);
    assertThat(sleep.isReleasable()).as("woken").isFalse();
    assertThat(slow.finish()).isEqualTo(1);
    assertThat(second.result()).isEqualTo(2);
  }

  @Test
  void aWaiterWhoseTimeIsUpTakesWhatLiesThereThoughItWasNotCalled() throws Exception {
    Line line = new Line(() -> !queue.isEmpty());
    Supplier<Integer> suppliedAfterJoining =
        () -> {
          if (Stm.inTransaction() && queue.isEmpty()) {
            Stm.afterCommit(() -> queue.add(1));
          }
          return queue.poll();
        };
    long waits = Stm.stats().waits();
    Integer taken;
    do { // The time may be up before the sleep begins.
      queue.clear();
      taken = line.await(suppliedAfterJoining, MILLISECONDS.toNanos(20));
    } while (Stm.stats().waits() == waits);
    assertThat(taken).isEqualTo(1);
  }

  /** A line whose first waiter, once it is called, stops just before it takes. */
  private final class SlowFirst {
    final Line line = new Line(() -> !queue.isEmpty());
    private final CountDownLatch go = new CountDownLatch(1);
    private final Task<Integer> first;
    private boolean supplied;

    SlowFirst() throws Exception {
      first = Threads.start(() -> line.await(this::pollSlowly, Waits.FOREVER)).asleep();
    }

    private Integer pollSlowly() {
      if (supplied) {
        pause();
      }
      return queue.poll();
    }

    @NonTransactional
    private void pause() {
      Uninterruptibles.awaitUninterruptibly(go);
    }

    @Atomic
    void supply(int element) {
      supplied = true;
      queue.add(element);
      line.callNext();
    }

    Integer finish() throws Exception {
      go.countDown();
      return first.result();
    }
  }

  @Test
  void aRolledBackPutCallsNobody() throws Exception {
    List<Task<Integer>> takers = takers(2);
    rolledBack(() -> queue.put(-1));
    assertServedInOrder(takers);
  }

  @Test
  void takersWhoseElementsWereSnatchedKeepTheirPlaces() throws Exception {
    List<Task<Integer>> takers = takers(4);
    long waits = Stm.stats().waits();
    Stm.atomic(() -> queue.addAll(List.of(-1, -1, -1)) && queue.drainTo(new ArrayList<>()) == 3);
    while (Stm.stats().waits() == waits) {
      Thread.sleep(1);
    }
    assertServedInOrder(takers);
  }

  @Test
  void thoseWhoGiveUpLeaveTheOthersInOrder() throws Exception {
    assertThat(queue.poll(1, MILLISECONDS)).isNull();
    List<Task<Integer>> takers = takers(5);
    for (int place : new int[] {4, 2, 0}) {
      Task<Integer> quitter = takers.remove(place);
      quitter.thread().interrupt();
      assertThatThrownBy(quitter::result).hasCauseInstanceOf(InterruptedException.class);
    }
    takers.addAll(takers(1));
    assertServedInOrder(takers);
  }

  @Test
  void aCalledWaiterThatDiesPassesItsCallOn() throws Exception {
    Line line = new Line(() -> !queue.isEmpty());
    Supplier<Integer> dying =
        () -> {
          if (queue.poll() != null) {
            throw new StackOverflowError();
          }
          return null;
        };
    var first = Threads.start(() -> line.await(dying, Waits.FOREVER)).asleep();
    var second = Threads.start(() -> line.await(queue::poll, Waits.FOREVER)).asleep();
    Stm.atomic(
        () -> {
          queue.add(7);
          line.callNext();
        });
    assertThatThrownBy(first::result).hasCauseInstanceOf(StackOverflowError.class);
    assertThat(second.result()).isEqualTo(7);
  }

  @Test
  void aComposedTakerThatWaitsForMoreHoldsNoElementBack() throws Exception {
    TxQueue<Integer> other = new TxQueue<>(1);
    var composed = Threads.start(() -> Stm.atomic(() -> queue.take() + other.take())).asleep();
    assertServedInOrder(takers(2));
    queue.put(1);
    other.put(2);
    assertThat(composed.result()).isEqualTo(3);
  }

  @Test
  void noElementIsStrandedAmongEveryKindOfTaker() throws Exception {
    TxQueue<Integer> never = new TxQueue<>(1);
    List<Callable<Integer>> kinds =
        List.of(
            queue::take,
            queue::take,
            () -> queue.poll(50, MICROSECONDS),
            () -> Stm.orElse(never::take, queue::take));
    int each = 400;
    TxCounter sum = new TxCounter();
    inParallel(
        2 * kinds.size(),
        thread -> {
          for (int i = 1; i <= each; i++) {
            if (thread == kinds.size()) {
              Stm.atomic(() -> queue.put(1));
            } else if (thread > kinds.size()) {
              queue.put(1);
            } else {
              Integer taken = null;
              while (taken == null) {
                taken = kinds.get(thread).call();
              }
              sum.add(taken);
            }
          }
        });
    assertThat(sum.get()).isEqualTo(each * (long) kinds.size());
    assertThat(queue).isEmpty();
  }

  private List<Task<Integer>> takers(int count) throws Exception {
    List<Task<Integer>> takers = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      takers.add(Threads.start(queue::take).asleep());
    }
    return takers;
  }

  private void assertServedInOrder(List<Task<Integer>> takers) throws Exception {
    for (int i = 0; i < takers.size(); i++) {
      queue.put(i);
      assertThat(takers.get(i).result()).isEqualTo(i);
    }
  }
}
