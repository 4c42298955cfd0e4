package dev.tacit.deployments.libraries;

import dev.tacit.deployments.depot.Ledger;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.Stm;
import java.time.Duration;

/** Abandons attempts half way through a library's monitor, while a plain thread audits it. */
public final class DroppedSection {
  private static final int ROUNDS = 200;

  private DroppedSection() {}

  public static void main(String[] arguments) throws InterruptedException {
    Ledger ledger = Ledger.withMonitor();
    Thread main = Thread.currentThread();
    Thread auditor =
        new Thread(
            () -> {
              while (main.isAlive()) {
                ledger.audit();
              }
            });
    auditor.setDaemon(true);
    auditor.start();
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      try {
        Stm.atomic(() -> ledger.add(1, () -> Stm.retryFor(Duration.ofNanos(100_000))));
      } catch (IrrevocableCallException expected) {
        refused++;
      }
    }
    System.out.println(refused + " refused, total " + ledger.audit());
  }
}
