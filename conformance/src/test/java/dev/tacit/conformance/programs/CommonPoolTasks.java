package dev.tacit.conformance.programs;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Latch;
import java.util.concurrent.ForkJoinPool;

/**
 * Prints the bytes that stay for each task of the common pool. On JDK 25 its workers erase their
 * thread-locals when they go idle.
 */
public final class CommonPoolTasks {
  private static final int TASKS = 3_000;
  private static final Box COUNTER = new Box();

  private CommonPoolTasks() {}

  public static void main(String[] args) {
    long before = usedAfterTasks();
    long after = usedAfterTasks();
    System.out.println(Math.max(0, after - before) / TASKS);
  }

  private static long usedAfterTasks() {
    ForkJoinPool pool = ForkJoinPool.commonPool();
    for (int i = 0; i < TASKS; i++) {
      Latch done = new Latch(1);
      pool.execute(
          () -> {
            COUNTER.add(1);
            done.signal();
          });
      done.await();
      Latch.until(pool::isQuiescent);
    }
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
