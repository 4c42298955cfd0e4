package dev.tacit.conformance.kit;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.turns.Line;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A task on a thread of its own. No wait here has a time limit: the runner ends a test that hangs.
 *
 * @param <T> the task's result
 */
@NonTransactional
public final class Worker<T> {
  private final CompletableFuture<T> outcome = new CompletableFuture<>();
  private final long earlierWaits = Stm.stats().waits();
  private final Thread thread;

  private Worker(Callable<T> task) {
    // JDK 25 keeps an ended thread, and so its task, reachable for a while after a join.
    Queue<Callable<T>> once = new ArrayDeque<>(List.of(task));
    thread = new Thread(() -> complete(once.remove()));
    thread.setDaemon(true);
  }

  private void complete(Callable<T> task) {
    try {
      outcome.complete(task.call());
    } catch (Throwable thrown) {
      outcome.completeExceptionally(thrown);
    }
  }

  /** Starts a task with a result. */
  public static <T> Worker<T> call(Callable<T> task) {
    Worker<T> worker = new Worker<>(task);
    worker.thread.start();
    return worker;
  }

  /** Starts a task. */
  public static Worker<?> start(Stm.Action<Exception> task) {
    return call(
        () -> {
          task.run();
          return true;
        });
  }

  /** Runs a task on another thread, to its end. */
  public static void run(Stm.Action<Exception> task) {
    start(task).join();
  }

  /** Runs numbered tasks at once, from a common start to their ends. */
  public static void runAll(int threads, IntConsumer task) {
    Latch start = new Latch(threads);
    List<Worker<?>> workers = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int index = i;
      workers.add(
          start(
              () -> {
                start.meet();
                task.accept(index);
              }));
    }
    workers.forEach(Worker::join);
  }

  /** Returns the result, or fails with what the task threw. */
  public T join() {
    try {
      thread.join();
      return outcome.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } catch (CompletionException e) {
      throw new AssertionError("A worker threw " + e.getCause(), e);
    }
  }

  /** Waits until the task sleeps in a retry, and fails if it ends instead. */
  public Worker<T> asleep() {
    Latch.until(() -> isDone() || (Stm.stats().waits() > earlierWaits && isParked()));
    if (isDone()) {
      throw new AssertionError("The worker should have waited, but returned " + join());
    }
    return this;
  }

  /**
   * Waits until the task sleeps in a retry, and returns that sleep, which tells if it was woken.
   */
  public ForkJoinPool.ManagedBlocker sleep() {
    while (true) {
      if (LockSupport.getBlocker(asleep().thread) instanceof ForkJoinPool.ManagedBlocker sleep
          && !sleep.isReleasable()) {
        return sleep;
      }
    }
  }

  /**
   * Waits until the task is in line to start an attempt, and fails if it ends instead. An interrupt
   * that came any sooner would count as a flag that was set before the wait.
   */
  public Worker<T> heldUp() {
    return heldUpAt(
        frame ->
            frame.getClassName().equals(Line.class.getName())
                && frame.getMethodName().equals("enter"));
  }

  /** Waits until the task waits for a reader to leave, and fails if it ends instead. */
  public Worker<T> behindReader() {
    return heldUpAt(frame -> frame.getMethodName().equals("awaitReaders"));
  }

  private Worker<T> heldUpAt(Predicate<StackTraceElement> frame) {
    Latch.until(() -> isDone() || Stream.of(thread.getStackTrace()).anyMatch(frame));
    if (isDone()) {
      throw new AssertionError("The worker should have been held up, but returned " + join());
    }
    return this;
  }

  /** Tells whether a method of this name is on the thread's stack. */
  public static boolean isIn(Thread thread, String method) {
    return Stream.of(thread.getStackTrace()).anyMatch(at -> at.getMethodName().equals(method));
  }

  /** Returns what the task threw, or fails with its result. */
  public Throwable failure() {
    Throwable thrown = outcome.handle((result, failure) -> failure).join();
    if (thrown == null) {
      throw new AssertionError("The worker should have thrown, but returned " + join());
    }
    return thrown;
  }

  /** Tells whether the thread is parked or waits on a monitor. */
  public boolean isParked() {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }

  /** Returns how often the thread has parked or waited on a monitor. */
  public long timesParked() {
    return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()).getWaitedCount();
  }

  /** Tells whether the task has ended. */
  public boolean isDone() {
    return outcome.isDone();
  }

  /** Returns the task's thread. */
  public Thread thread() {
    return thread;
  }
}
