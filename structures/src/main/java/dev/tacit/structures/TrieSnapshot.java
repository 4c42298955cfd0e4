package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.structures.Node.Branch;
import dev.tacit.structures.Node.Crowd;
import dev.tacit.structures.Node.Entry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Walks a {@link HashTrie} as one transaction saw it. It copies at once what may still change, and
 * opens each frozen node when it gets there.
 */
final class TrieSnapshot<K, V, T> implements Iterator<T> {
  /** Frozen nodes and private copies of chains, with the next one last. */
  private final List<Node<K, V>> ahead = new ArrayList<>();

  private final long liveGeneration;
  private final BiFunction<K, V, T> view;
  private final int copied;
  private @Nullable Entry<K, V> chain;

  /** Must be called in a transaction. */
  TrieSnapshot(Branch<K, V> root, long liveGeneration, BiFunction<K, V, T> view) {
    this.liveGeneration = liveGeneration;
    this.view = view;
    this.copied = copy(root, ahead) - root.buckets.length;
  }

  /** Returns how many buckets it has copied from below the root. */
  int copied() {
    return copied;
  }

  @Override
  public boolean hasNext() {
    while (chain == null && !ahead.isEmpty()) {
      Node<K, V> node = ahead.remove(ahead.size() - 1);
      if (node instanceof Entry<K, V> first) {
        chain = first;
      } else {
        ahead.addAll(open(node));
      }
    }
    return chain != null;
  }

  @Override
  public T next() {
    Entry<K, V> entry = hasNext() ? chain : null;
    if (entry == null) {
      throw new NoSuchElementException("The iterator has no more elements");
    }
    chain = entry.next;
    return view.apply(entry.key, entry.value);
  }

  /** A transaction, since with {@code nonblocking=true} the heap may lag behind the commits. */
  @Atomic
  private List<Node<K, V>> open(Node<K, V> frozen) {
    List<Node<K, V>> parts = new ArrayList<>();
    copy(frozen, parts);
    return parts;
  }

  /** Adds a node's parts, last first, and returns how many buckets it has read. */
  private int copy(Node<K, V> node, List<Node<K, V>> parts) {
    if (node instanceof Entry<K, V> first) {
      parts.add(first.copy());
      return 0;
    }
    if (node instanceof Crowd<K, V> crowd) {
      parts.add(Objects.requireNonNull(crowd.toChain()));
      return 0; // Freezing for its sake would only make the next writer copy it too.
    }
    Branch<K, V> branch = (Branch<K, V>) node;
    int read = branch.buckets.length;
    for (int i = branch.buckets.length - 1; i >= 0; i--) {
      Node<K, V> child = branch.buckets[i].content;
      if (child != null && Node.isFrozen(child, liveGeneration)) {
        parts.add(child);
      } else if (child != null) {
        read += copy(child, parts);
      }
    }
    return read;
  }
}
