package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.ArrayDeque;
import java.util.Queue;

/** A bounded buffer, with {@code wait} and {@code notifyAll} and with transactions. */
interface Buffer {
  int CAPACITY = 4;

  /** Adds the item, once there is room. */
  void put(int item) throws InterruptedException;

  /** Removes the oldest item, once there is one. */
  int take() throws InterruptedException;

  final class Before implements Buffer {
    private final Queue<Integer> items = new ArrayDeque<>();

    @Override
    public synchronized void put(int item) throws InterruptedException {
      while (items.size() == CAPACITY) {
        wait();
      }
      items.add(item);
      notifyAll();
    }

    @Override
    public synchronized int take() throws InterruptedException {
      while (items.isEmpty()) {
        wait();
      }
      notifyAll();
      return items.remove();
    }
  }

  final class After implements Buffer {
    private final Queue<Integer> items = new ArrayDeque<>();

    @Override
    @Atomic
    public void put(int item) {
      if (items.size() == CAPACITY) {
        Stm.retry();
      }
      items.add(item);
    }

    @Override
    @Atomic
    public int take() {
      if (items.isEmpty()) {
        Stm.retry();
      }
      return items.remove();
    }
  }
}
