package dev.tacit.conformance.diagnostics;

import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Probe;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;

/** One method for each thing that diagnostics count. */
final class Shop {
  private final Stock stock = new Stock();

  /** Loses its first attempt to a delivery. */
  @Atomic
  void sell(Probe probe) {
    long seen = stock.count;
    probe.interfere(this::deliver);
    stock.count = seen - 1;
  }

  @Atomic
  void deliver() {
    stock.count += 10;
  }

  @Atomic
  void reject() {
    deliver();
    Failure.raise();
  }

  @Atomic
  void awaitDelivery() {
    if (stock.count >= 0) {
      Stm.retryFor(Duration.ofMillis(1));
    }
  }

  @Atomic
  void print() {
    Stm.irrevocable();
  }
}
