package dev.tacit.bench.server;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Hands empty tasks to a {@link ThreadPoolExecutor}, and waits until its workers have run all. */
public final class Pool implements Job {
  private final ThreadPoolExecutor executor;
  private final CountDownLatch pending;
  private final int submitters;
  private final int tasks;

  /** The workers start now, and end in the check. The queue must have room for all tasks. */
  public Pool(BlockingQueue<Runnable> queue, int workers, int submitters, int tasks) {
    this.submitters = submitters;
    this.tasks = tasks;
    pending = new CountDownLatch(tasks);
    executor = new ThreadPoolExecutor(workers, workers, 0, TimeUnit.SECONDS, queue, Pool::daemon);
    executor.prestartAllCoreThreads();
  }

  private static Thread daemon(Runnable worker) {
    Thread thread = new Thread(worker);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void work(int thread) {
    for (int i = thread; i < tasks; i += submitters) {
      executor.execute(pending::countDown);
    }
    try {
      pending.await();
    } catch (InterruptedException e) {
      throw new IllegalStateException("Interrupted while the tasks ran", e);
    }
  }

  @Override
  public void check() {
    requireEqual(0, pending.getCount(), "the number of tasks left");
    executor.shutdown();
    try {
      require(executor.awaitTermination(1, TimeUnit.MINUTES), "the workers end");
    } catch (InterruptedException e) {
      throw new IllegalStateException("Interrupted while the workers ended", e);
    }
    requireEqual(tasks, executor.getCompletedTaskCount(), "the number of tasks run");
  }
}
