package com.example.shop;

import dev.tacit.stm.Atomic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/** Goods on the shelves, safe for many threads. */
public class Stock {
  private final Map<String, Integer> counts = new HashMap<>();

  @Atomic
  public void deliver(String item, int count) {
    counts.merge(item, count, Integer::sum);
  }

  /** Takes all the items, or none. */
  @Atomic
  public void take(List<String> items) {
    for (String item : items) {
      if (counts.merge(item, -1, Integer::sum) < 0) {
        throw new NoSuchElementException("out of " + item);
      }
    }
  }

  @Atomic
  public int count(String item) {
    return counts.getOrDefault(item, 0);
  }
}
