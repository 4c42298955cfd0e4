package dev.tacit.stm.internal.waiting;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Daemon threads that wait in place of one that must not. Each ends when it is idle. */
final class Errands {
  /** For tasks that each wait for a thing of their own. */
  static final Errands SIDE_BY_SIDE = new Errands(Integer.MAX_VALUE, new SynchronousQueue<>());

  /** For tasks that all wait for the same. */
  static final Errands IN_ORDER = new Errands(1, new LinkedBlockingQueue<>());

  private final Executor threads;

  private Errands(int maxThreads, BlockingQueue<Runnable> queue) {
    threads = new ThreadPoolExecutor(0, maxThreads, 1, TimeUnit.SECONDS, queue, Errands::newThread);
  }

  /** Returns false if no thread could be started. The task may then still run, with a later one. */
  boolean tryStart(Runnable task) {
    try {
      threads.execute(task);
      return true;
    } catch (OutOfMemoryError noThread) {
      return false;
    }
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "tacit-errand", 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    return thread;
  }
}
