package dev.tacit.bench.peers;

import dev.tacit.bench.core.IntSet;
import java.util.List;
import java.util.stream.Stream;

/** IntSet on another STM. */
public final class PeerList<T, R> implements IntSet {
  private record Node<R>(int key, R next) {}

  private final Peer<T, R, ?> stm;
  private final Node<R> head;

  public PeerList(Peer<T, R, ?> stm) {
    this.stm = stm;
    this.head = new Node<>(-1, stm.newRef(new Node<>(Integer.MAX_VALUE, stm.newRef(null))));
  }

  @Override
  public boolean add(int key) {
    return stm.update(
        tx -> {
          Node<R> previous = before(tx, key);
          Node<R> next = next(tx, previous);
          if (next.key == key) {
            return false;
          }
          stm.set(tx, previous.next, new Node<>(key, stm.newRef(next)));
          return true;
        });
  }

  @Override
  public boolean remove(int key) {
    return stm.update(
        tx -> {
          Node<R> previous = before(tx, key);
          Node<R> node = next(tx, previous);
          if (node.key != key) {
            return false;
          }
          stm.preventWriteSkew(tx, node.next);
          stm.set(tx, previous.next, next(tx, node));
          return true;
        });
  }

  @Override
  public boolean contains(int key) {
    return stm.query(tx -> next(tx, before(tx, key)).key == key);
  }

  private Node<R> before(T tx, int key) {
    Node<R> previous = head;
    for (Node<R> node = next(tx, previous); node.key < key; node = next(tx, node)) {
      previous = node;
    }
    return previous;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // Every node but the last holds a node.
  private Node<R> next(T tx, Node<R> node) {
    return (Node<R>) stm.get(tx, node.next);
  }

  @Override
  public List<Integer> keys() {
    return stm.inspect(
        tx ->
            Stream.iterate(next(tx, head), n -> n.key < Integer.MAX_VALUE, n -> next(tx, n))
                .map(Node::key)
                .toList());
  }
}
