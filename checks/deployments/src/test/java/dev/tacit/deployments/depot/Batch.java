package dev.tacit.deployments.depot;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A library whose caller holds its lock from one call to another. */
public final class Batch {
  private final Lock lock = new ReentrantLock();
  private final List<String> items = new ArrayList<>();
  private int size;

  public void begin() {
    lock.lock();
  }

  public void add(String item) {
    items.add(item);
  }

  public void end() {
    size = items.size();
    lock.unlock();
  }

  @Override
  public String toString() {
    return size + " " + items;
  }
}
