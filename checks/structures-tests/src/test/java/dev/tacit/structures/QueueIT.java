package dev.tacit.structures;

import static dev.tacit.structures.Threads.inParallel;
import static dev.tacit.structures.Threads.rolledBack;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import dev.tacit.structures.Threads.Work;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;

class QueueIT {
  private final BlockingQueue<String> empty = new TxQueue<>(3);
  private final BlockingQueue<String> full = new TxQueue<>(1);

  QueueIT() {
    full.add("old");
  }

  @Test
  void takeAndTimedPollWaitForAnElement() throws Exception {
    var taker = Threads.start(empty::take).asleep();
    empty.put("a");
    assertThat(taker.result()).isEqualTo("a");

    var poller = Threads.start(() -> empty.poll(1, DAYS)).asleep();
    empty.put("b");
    assertThat(poller.result()).isEqualTo("b");
  }

  @Test
  void putAndTimedOfferWaitForRoom() throws Exception {
    var putter = Threads.run(() -> full.put("a")).asleep();
    assertThat(full.take()).isEqualTo("old");
    putter.result();

    var offerer = Threads.start(() -> full.offer("b", 1, DAYS)).asleep();
    assertThat(full.remove("a")).isTrue();
    assertThat(offerer.result()).isTrue();
    assertThat(full).containsExactly("b");
  }

  @Test
  void timedFormsGiveUpNoSoonerThanAsked() throws Exception {
    long start = System.nanoTime();
    assertThat(empty.poll(20, MILLISECONDS)).isNull();
    assertThat(full.offer("a", 20, MILLISECONDS)).isFalse();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(40));
    assertThat(empty.poll(Long.MIN_VALUE, DAYS)).isNull();
  }

  @Test
  void anInterruptIsThrownAndCleared() throws Exception {
    List<Work> waits =
        List.of(
            empty::take,
            () -> empty.poll(1, DAYS),
            () -> full.put("a"),
            () -> full.offer("a", 1, DAYS));
    for (Work wait : waits) {
      assertThat(interrupt(wait)).isEqualTo(new Ending(InterruptedException.class, false));
    }
    assertThat(full).containsExactly("old");
  }

  @Test
  void anEarlierInterruptTakesNothing() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(full::take).isInstanceOf(InterruptedException.class);
    assertThat(full).containsExactly("old");
  }

  @Test
  void anInterruptRollsBackAnEnclosingTransaction() throws Exception {
    assertThat(interrupt(() -> Stm.atomic(() -> full.take() + empty.take())))
        .isEqualTo(new Ending(RetryInterruptedException.class, true));
    assertThat(full).containsExactly("old");
  }

  private record Ending(Class<?> thrown, boolean stillInterrupted) {}

  private static Ending interrupt(Work wait) throws Exception {
    var task =
        Threads.start(() -> new Ending(catchThrowable(wait::run).getClass(), Thread.interrupted()));
    task.asleep().thread().interrupt();
    return task.result();
  }

  @Test
  void orElseWakesOnEitherQueue() throws Exception {
    BlockingQueue<String> other = new TxQueue<>(1);
    for (BlockingQueue<String> filled : List.of(empty, other)) {
      var taker = Threads.start(() -> Stm.orElse(empty::take, other::take)).asleep();
      filled.put("a");
      assertThat(taker.result()).isEqualTo("a");
    }
  }

  @Test
  void aMoveThatWaitsForRoomHasTakenNothing() throws Exception {
    BlockingQueue<String> source = new TxQueue<>(1);
    source.put("a");
    var mover = Threads.run(() -> Stm.atomic(() -> full.put(source.take()))).asleep();
    assertThat(source).containsExactly("a");
    full.clear();
    mover.result();
    assertThat(source).isEmpty();
    assertThat(full).containsExactly("a");
  }

  @Test
  void rollsBack() {
    rolledBack(() -> empty.put(full.take()));
    rolledBack(() -> full.drainTo(empty));
    rolledBack(() -> full.remove("old"));
    assertThat(full).containsExactly("old");
    assertThat(empty.remainingCapacity()).isEqualTo(3);
  }

  @Test
  void bulkMovesAreAllOrNothing() {
    assertThatIllegalStateException().isThrownBy(() -> empty.addAll(List.of("a", "b", "c", "d")));
    assertThat(empty).isEmpty();

    empty.addAll(List.of("a", "b", "c"));
    full.clear();
    assertThatIllegalStateException().isThrownBy(() -> empty.drainTo(full));
    assertThat(full).isEmpty();

    List<String> drained = new ArrayList<>();
    assertThat(empty.drainTo(drained, 2)).isEqualTo(2);
    assertThat(drained).containsExactly("a", "b");
    assertThat(empty).containsExactly("c");
  }

  @Test
  void anIteratorRemovesItsOwnElementOrNone() {
    empty.addAll(List.of("a", "b", "a"));
    Iterator<String> stale = empty.iterator();
    assertThat(stale.next()).isEqualTo(empty.remove());
    stale.remove();
    assertThat(empty).containsExactly("b", "a");

    empty.add("b");
    assertThat(stale.next()).isEqualTo("b");
    stale.remove();
    assertThat(empty).containsExactly("a", "b");
  }

  @Test
  void aFilterThatChangesTheQueueIsRefused() {
    empty.add("a");
    assertThatThrownBy(() -> empty.removeIf(element -> empty.add("b")))
        .isInstanceOf(ConcurrentModificationException.class);
    assertThat(empty).containsExactly("a");
  }

  @Test
  void eachElementArrivesOnceAndInOrder() throws Exception {
    int each = 1_500;
    BlockingQueue<Integer> queue = new TxQueue<>(4);
    Set<Integer> arrived = new TxSet<>();
    inParallel(
        4,
        thread -> {
          int[] last = {-1, -1};
          for (int i = 0; i < each; i++) {
            if (thread < 2) {
              queue.put(2 * i + thread);
            } else {
              int taken = queue.take();
              assertThat(taken).isGreaterThan(last[taken % 2]);
              last[taken % 2] = taken;
              arrived.add(taken);
            }
          }
        });
    assertThat(arrived.size()).isEqualTo(2 * each);
  }

  @Test
  void servesAThreadPool() throws Exception {
    TxCounter done = new TxCounter();
    var pool = new ThreadPoolExecutor(2, 2, 0, SECONDS, new TxQueue<>(100));
    for (int i = 0; i < 100; i++) {
      pool.execute(done::increment);
    }
    pool.shutdown();
    assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    assertThat(done.get()).isEqualTo(100);
  }

  @Test
  void rejectsBadArguments() {
    assertThatIllegalArgumentException().isThrownBy(() -> new TxQueue<>(0));
    assertThatIllegalArgumentException().isThrownBy(() -> full.drainTo(full));
    assertThatThrownBy(() -> full.put(null)).isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> empty.drainTo(null)).isInstanceOf(NullPointerException.class);
  }
}
