package dev.tacit.bench.paper;

import static java.util.Objects.requireNonNull;

import dev.tacit.bench.core.IntSet;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.explicit.TxObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sorted list in its three forms, which differ in how a search opens the nodes it passes. */
public final class ObjectList implements IntSet {
  /** How a search opens nodes. */
  public enum Opening {
    /** IntSet: all for writing. */
    WRITE,
    /** IntSetUpgrade: for reading, and then for writing those that change. */
    UPGRADE,
    /** As {@link #UPGRADE}, but releasing all except the last two. */
    RELEASE
  }

  private static final class Node {
    final int key;
    @Nullable TxObject<Node> next;

    Node(int key, @Nullable TxObject<Node> next) {
      this.key = key;
      this.next = next;
    }
  }

  /** The first node whose key is not less than the one sought, and the node before it. */
  private record Place(TxObject<Node> previous, TxObject<Node> current, boolean found) {}

  private final TxObject<Node> head = newNode(-1, newNode(Integer.MAX_VALUE, null));
  private final Opening opening;

  public ObjectList(Opening opening) {
    this.opening = opening;
  }

  private static TxObject<Node> newNode(int key, @Nullable TxObject<Node> next) {
    return new TxObject<>(new Node(key, next), node -> new Node(node.key, node.next));
  }

  @Override
  public boolean add(int key) {
    return Transaction.call(
        tx -> {
          Place place = search(tx, key);
          if (!place.found) {
            tx.openWrite(place.previous).next = newNode(key, place.current);
          }
          return !place.found;
        });
  }

  @Override
  public boolean remove(int key) {
    return Transaction.call(
        tx -> {
          Place place = search(tx, key);
          if (place.found) {
            // A search that has released the previous node can only notice a write to this one.
            tx.openWrite(place.previous).next = tx.openWrite(place.current).next;
          }
          return place.found;
        });
  }

  @Override
  public boolean contains(int key) {
    return Transaction.call(tx -> search(tx, key).found);
  }

  private Place search(Transaction tx, int key) {
    TxObject<Node> previous = head;
    TxObject<Node> current = requireNonNull(open(tx, previous).next);
    Node node = open(tx, current);
    while (node.key < key) {
      if (opening == Opening.RELEASE) {
        tx.release(previous);
      }
      previous = current;
      current = requireNonNull(node.next);
      node = open(tx, current);
    }
    return new Place(previous, current, node.key == key);
  }

  private Node open(Transaction tx, TxObject<Node> node) {
    return opening == Opening.WRITE ? tx.openWrite(node) : tx.openRead(node);
  }

  @Override
  public List<Integer> keys() {
    return Transaction.call(
        tx -> {
          List<Integer> keys = new ArrayList<>();
          for (Node node = tx.openRead(head); node.next != null; node = tx.openRead(node.next)) {
            keys.add(node.key);
          }
          return keys.subList(1, keys.size());
        });
  }
}
