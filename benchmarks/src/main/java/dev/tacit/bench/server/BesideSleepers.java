package dev.tacit.bench.server;

import dev.tacit.bench.Workload;
import dev.tacit.stm.Stm;
import dev.tacit.structures.TxQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** A workload in a JVM in which some threads wait for ever on queues of their own. */
public final class BesideSleepers {
  private static final int SLEEPERS = 8;

  private BesideSleepers() {}

  /** Returns the workload once they all sleep. */
  public static Workload of(Workload workload) {
    long waits = Stm.stats().waits();
    for (int i = 0; i < SLEEPERS; i++) {
      Thread sleeper = new Thread(new FutureTask<>(new TxQueue<String>(1)::take));
      sleeper.setDaemon(true);
      sleeper.start();
    }
    while (Stm.stats().waits() < waits + SLEEPERS) {
      LockSupport.parkNanos(1_000_000);
    }
    return workload;
  }
}
