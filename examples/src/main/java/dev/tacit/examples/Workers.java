package dev.tacit.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Runs a task on several threads at once. */
final class Workers {
  private Workers() {}

  interface Task {
    void run(int worker) throws InterruptedException;
  }

  /** Returns when all have finished, and throws if one did. */
  static void run(int workers, Task task) throws InterruptedException, ExecutionException {
    List<FutureTask<Integer>> results = new ArrayList<>();
    for (int i = 0; i < workers; i++) {
      int worker = i;
      FutureTask<Integer> result =
          new FutureTask<>(
              () -> {
                task.run(worker);
                return worker;
              });
      results.add(result);
      Thread thread = new Thread(result);
      thread.setDaemon(true);
      thread.start();
    }
    for (FutureTask<Integer> result : results) {
      result.get();
    }
  }
}
