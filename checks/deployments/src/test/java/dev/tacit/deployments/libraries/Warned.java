package dev.tacit.deployments.libraries;

import dev.tacit.deployments.depot.Ledger;
import dev.tacit.stm.Atomic;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Makes calls that cannot be undone, often enough for their lines to be remembered. */
public final class Warned {
  private final Map<Integer, Integer> map = new ConcurrentHashMap<>();
  private final Ledger ledger = Ledger.withMonitor();

  public static void main(String[] arguments) {
    Warned warned = new Warned();
    for (int round = 0; round < 200; round++) {
      warned.run(round);
    }
  }

  @Atomic
  private void run(int round) {
    map.put(1, round); // line: map
    ledger.add(1); // line: library
    ledger.add(2); // line: library again
    if (round == 199) {
      map.put(2, round); // line: late
    }
  }
}
