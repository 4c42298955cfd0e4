package dev.tacit.bench.core;

import java.util.List;

/** A set of integers whose operations are atomic. */
public interface IntSet {
  boolean add(int key);

  boolean remove(int key);

  boolean contains(int key);

  /** Returns the keys in the structure's order, after checking any invariants of its own. */
  List<Integer> keys();
}
