package dev.tacit.structures;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.turns.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Runs test code on other threads, and forces the orders that the tests are about. */
final class Threads {
  private Threads() {}

  interface Work {
    void run() throws Exception;
  }

  interface Worker {
    void run(int index) throws Exception;
  }

  record Task<T>(Thread thread, FutureTask<T> future) {
    T result() throws Exception {
      return future.get(60, SECONDS);
    }

    /** Returns once the task sleeps in a retry, and fails if it finishes instead. */
    Task<T> asleep() throws Exception {
      if (asleepOrDone().future.isDone()) {
        throw new AssertionError("The task should wait, but returned " + result());
      }
      return this;
    }

    Task<T> asleepOrDone() throws InterruptedException {
      while (!future.isDone() && !isInRetry()) {
        Thread.sleep(1);
      }
      return this;
    }

    /** Returns once the task is in line to start an attempt, and fails if it finishes instead. */
    Task<T> heldUp() throws Exception {
      while (Stream.of(thread.getStackTrace())
          .noneMatch(
              at ->
                  at.getClassName().equals(Line.class.getName())
                      && at.getMethodName().equals("enter"))) {
        assertThat(future).as("a task that should be held up").isNotDone();
        Thread.sleep(1);
      }
      return this;
    }

    private boolean isInRetry() {
      Object blocker = LockSupport.getBlocker(thread);
      return blocker != null && blocker.getClass().getSimpleName().equals("Waiter");
    }
  }

  static <T> Task<T> start(Callable<T> body) {
    Task<T> task = prepare(body);
    task.thread.start();
    return task;
  }

  static Task<Boolean> run(Work work) {
    return start(callable(work));
  }

  static void inParallel(int threads, Worker worker) throws Exception {
    List<Task<?>> tasks = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int index = i;
      tasks.add(run(() -> worker.run(index)));
    }
    for (Task<?> task : tasks) {
      task.result();
    }
  }

  /** Runs the work in a transaction that then throws. */
  static void rolledBack(Work work) {
    Stm.Action<Exception> failing =
        () -> {
          work.run();
          throw new CancellationException("undo");
        };
    assertThatThrownBy(() -> Stm.atomic(failing)).isInstanceOf(CancellationException.class);
  }

  /**
   * Runs all of the second transaction after the body of the first and before its commit.
   *
   * @return the attempts of both together, which is 2 unless they conflict
   */
  static int attemptsWhenOverlapped(Work first, Work second) throws Exception {
    Attempts attempts = new Attempts();
    Task<Boolean> inner;
    Task<Boolean> outer;
    do {
      Task<Boolean> rival = prepare(callable(() -> attempts.run(second, null)));
      inner = rival;
      outer = prepare(callable(() -> attempts.run(first, rival)));
    } while (outer.thread.getId() != inner.thread.getId() + 1); // Neighbours share no stripe.
    outer.thread.start();
    assertThat(outer.result()).isTrue();
    return attempts.count;
  }

  private static final class Attempts {
    int count;

    void run(Work work, Task<?> beforeCommit) throws Exception {
      Stm.atomic(
          () -> {
            count();
            work.run();
            if (beforeCommit != null) {
              runOnce(beforeCommit);
            }
          });
    }

    @NonTransactional
    private void count() {
      count++;
    }

    @NonTransactional
    private static void runOnce(Task<?> task) throws Exception {
      if (!task.future.isDone()) {
        task.thread.start();
      }
      task.result();
    }
  }

  private static <T> Task<T> prepare(Callable<T> body) {
    FutureTask<T> future = new FutureTask<>(body);
    Thread thread = new Thread(future);
    thread.setDaemon(true);
    return new Task<>(thread, future);
  }

  private static Callable<Boolean> callable(Work work) {
    return () -> {
      work.run();
      return true;
    };
  }
}
