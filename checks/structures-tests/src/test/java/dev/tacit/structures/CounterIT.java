package dev.tacit.structures;

import static dev.tacit.structures.Threads.inParallel;
import static dev.tacit.structures.Threads.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.Stm;
import org.junit.jupiter.api.Test;

class CounterIT {
  private final TxCounter counter = new TxCounter();

  @Test
  void rollsBack() {
    counter.add(5);
    rolledBack(() -> counter.add(2));
    rolledBack(() -> counter.set(0));
    assertThat(counter).hasToString("5");
  }

  @Test
  void aReadSeesPendingAdds() {
    long seen =
        Stm.atomic(
            () -> {
              counter.increment();
              return counter.get();
            });
    assertThat(seen).isEqualTo(1);
  }

  @Test
  void setReplacesWhatOtherThreadsAdded() throws Exception {
    inParallel(3, thread -> counter.add(Long.MAX_VALUE));
    counter.set(-7);
    assertThat(counter.get()).isEqualTo(-7);
  }

  @Test
  void threadsThatShareStripesLoseNothing() throws Exception {
    inParallel(
        70,
        thread -> {
          for (int i = 0; i < 500; i++) {
            counter.increment();
          }
        });
    assertThat(counter.get()).isEqualTo(35_000);
  }

  @Test
  void anAddWakesAReader() throws Exception {
    Stm.Action<RuntimeException> untilPositive =
        () -> {
          if (counter.get() <= 0) {
            Stm.retry();
          }
        };
    var waiter = Threads.run(() -> Stm.atomic(untilPositive)).asleep();
    counter.increment();
    assertThat(waiter.result()).isTrue();
  }
}
