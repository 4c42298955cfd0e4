package dev.tacit.deployments.libraries;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Uses a synchronized map in transactions, with or without a plain thread that cuts in. */
public final class SharedMonitors {
  private static final int ROUNDS = 3000;

  private final Map<Integer, Integer> map = Collections.synchronizedMap(new HashMap<>());
  private int last;

  public static void main(String[] arguments) throws InterruptedException {
    SharedMonitors shared = new SharedMonitors();
    if (Boolean.parseBoolean(arguments[0])) {
      shared.interrupted();
    } else {
      shared.inTransactionsOnly();
    }
    System.out.println(shared.map.size());
  }

  @Atomic
  private void interrupted() throws InterruptedException {
    map.put(1, 1);
    putPlainly(2);
  }

  @NonTransactional
  private void putPlainly(int key) throws InterruptedException {
    Thread plain = new Thread(() -> map.put(key + map.size(), key));
    plain.start();
    plain.join();
  }

  /** Plain code also uses the map, but only before and after. */
  private void inTransactionsOnly() throws InterruptedException {
    map.put(-1, -1);
    Thread rival = new Thread(() -> fill(ROUNDS));
    rival.start();
    fill(0);
    rival.join();
    map.remove(-1);
  }

  private void fill(int first) {
    for (int key = first; key < first + ROUNDS; key++) {
      int own = key;
      Undo.after(() -> map.put(-2, own));
      Stm.atomic(
          () -> {
            setLast(own);
            map.put(own, own);
            Undo.after(() -> map.remove(own));
            last++;
          });
    }
  }

  private synchronized void setLast(int key) {
    last = key;
  }
}
