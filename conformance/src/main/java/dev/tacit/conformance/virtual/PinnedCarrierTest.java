package dev.tacit.conformance.virtual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Irrevocable;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Scenario;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A virtual thread that waits for a turn may have no carrier, so nobody may depend on it. */
class PinnedCarrierTest extends Scenario {
  private static final Box COUNTER = new Box();

  /** Its initializer pins the only carrier. */
  private static final class Registry {
    static {
      for (int i = 0; i < 100; i++) {
        COUNTER.add(1);
      }
    }

    static void touch() {}
  }

  @Test
  void anInitializerGetsPastThoseWhoQueuedBeforeIt() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    Irrevocable.during(
        () -> {
          for (int i = 0; i < 3; i++) {
            threads.add(heldUp(() -> COUNTER.add(1)));
          }
          threads.add(heldUp(() -> Registry.touch()));
        });
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(COUNTER.value).isEqualTo(103);
  }

  private static Thread heldUp(Runnable task) {
    Thread thread = VirtualThreadTest.start(task);
    Latch.until(() -> thread.getState() == Thread.State.TIMED_WAITING);
    return thread;
  }
}
