package dev.tacit.bench.core;

import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.List;

/** IntSet: a sorted linked list. */
public final class SortedList implements IntSet {
  private static final class Node {
    final int key;
    Node next = this;

    Node(int key) {
      this.key = key;
    }
  }

  /** The list is a ring, so this node is both its head and its end. */
  private final Node head = new Node(Integer.MAX_VALUE);

  @Atomic
  @Override
  public boolean add(int key) {
    Node previous = before(key);
    Node next = previous.next;
    if (next.key == key) {
      return false;
    }
    Node node = new Node(key);
    node.next = next;
    previous.next = node;
    return true;
  }

  @Atomic
  @Override
  public boolean remove(int key) {
    Node previous = before(key);
    Node node = previous.next;
    if (node.key != key) {
      return false;
    }
    previous.next = node.next;
    return true;
  }

  @Atomic
  @Override
  public boolean contains(int key) {
    return before(key).next.key == key;
  }

  private Node before(int key) {
    Node previous = head;
    for (Node node = previous.next; node.key < key; node = node.next) {
      previous = node;
    }
    return previous;
  }

  @Override
  public List<Integer> keys() {
    List<Integer> keys = new ArrayList<>();
    for (Node node = head.next; node.key != head.key; node = node.next) {
      keys.add(node.key);
    }
    return keys;
  }
}
