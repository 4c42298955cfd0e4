package dev.tacit.bench;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Runs a task on several new threads. */
public final class Crowd {
  private Crowd() {}

  /**
   * Returns when all have finished, or throws as soon as one fails, since others may wait on it.
   */
  public static void run(int threads, IntConsumer task) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    AtomicInteger running = new AtomicInteger(threads);
    for (int i = 0; i < threads; i++) {
      int index = i;
      Runnable share =
          () -> {
            task.accept(index);
            if (running.decrementAndGet() == 0) {
              done.complete(true);
            }
          };
      Thread thread = new Thread(share, "crowd-" + index);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((failed, cause) -> done.completeExceptionally(cause));
      thread.start();
    }
    done.join();
  }
}
