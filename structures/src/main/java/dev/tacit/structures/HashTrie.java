package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.structures.Node.Branch;
import dev.tacit.structures.Node.Bucket;
import dev.tacit.structures.Node.Crowd;
import dev.tacit.structures.Node.Entry;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The table behind {@link TxMap}. Every method must be called in a transaction.
 *
 * <p><b>An update writes nothing that a search for another key reads.</b> A new value is written to
 * its own entry, and an insertion or removal to its own bucket. There is no rehash: a bucket whose
 * chain grows long splits, and no other bucket notices. The size is a {@link TxCounter}, which
 * updates add to and never read.
 *
 * <p><b>Memory follows the size.</b> A split goes by the lowest bits in which its keys differ, and
 * a branch that is left with one child gives way to it. So there are fewer branches than keys,
 * whatever the hashes. Keys that no bit tells apart become a {@link Crowd}.
 *
 * <p><b>A snapshot copies only what has changed of late.</b> A node of an earlier generation is
 * frozen, with all below it: a snapshot shares it, and an update replaces it with a copy. A
 * snapshot that had much to copy starts a new generation, so the updates that made a node pay for
 * its copying. It does that after its transaction, which thus stays a reader. The root is never
 * frozen, since all writers would conflict over its copy.
 */
final class HashTrie<K, V> {
  private static final int MAX_ROOT_WIDTH = 256;
  private static final int SPLIT_WIDTH = 8;
  private static final int MAX_CHAIN = 4;
  private static final int MAX_EQUAL_HASHES = 8;

  /** How many buckets below the root a snapshot copies without freezing. */
  private static final int MAX_COPIED = 256;

  private final Branch<K, V> root;
  private final int widthBelowRoot;
  private final TxCounter size = new TxCounter();
  private long generation;

  /** Starts with at least that many buckets, up to a limit. */
  HashTrie(int buckets) {
    int width = 1;
    while (width < Math.min(buckets, MAX_ROOT_WIDTH * MAX_ROOT_WIDTH)) {
      width *= 2;
    }
    root = new Branch<>(0, 0, Math.min(width, MAX_ROOT_WIDTH), true);
    widthBelowRoot = width / root.buckets.length;
    emptyRoot();
  }

  long size() {
    return size.get();
  }

  @Nullable V get(@Nullable Object key) {
    return find(root, hash(key), key);
  }

  @Nullable V put(K key, V value) {
    int hash = hash(key);
    V old = putIn(root.pick(hash), hash, key, value);
    if (old == null) {
      size.increment();
    }
    return old;
  }

  @Nullable V remove(@Nullable Object key) {
    int hash = hash(key);
    V old = removeFrom(root.pick(hash), hash, key);
    if (old != null) {
      size.decrement();
    }
    return old;
  }

  void clear() {
    long held = size.get();
    if (held > 0) {
      emptyRoot();
      size.add(-held);
    }
  }

  /** Returns a view of each mapping as it is now. The iterator may outlive the transaction. */
  <T> Iterator<T> snapshot(BiFunction<K, V, T> view) {
    long current = generation;
    TrieSnapshot<K, V, T> snapshot = new TrieSnapshot<>(root, current, view);
    if (snapshot.copied() > MAX_COPIED) {
      Stm.afterCommit(() -> freeze(current));
    }
    return snapshot;
  }

  @Atomic
  private void freeze(long ending) {
    if (generation == ending) {
      generation++;
    }
  }

  private void emptyRoot() {
    int shift = Integer.numberOfTrailingZeros(root.buckets.length);
    for (Bucket<K, V> bucket : root.buckets) {
      if (widthBelowRoot > 1) {
        bucket.content = new Branch<>(generation, shift, widthBelowRoot, true);
      } else if (bucket.content != null) {
        bucket.content = null;
      }
    }
  }

  private static int hash(@Nullable Object key) {
    int hash = Objects.hashCode(key);
    return hash ^ (hash >>> 16);
  }

  private static <K, V> @Nullable V find(Node<K, V> top, int hash, @Nullable Object key) {
    Node<K, V> node = top;
    while (node instanceof Branch<K, V> branch) {
      node = branch.pick(hash).content;
    }
    if (node instanceof Entry<K, V> chain) {
      Entry<K, V> entry = chain.find(hash, key);
      return entry == null ? null : entry.value;
    }
    return node instanceof Crowd<K, V> crowd && crowd.hash == hash ? crowd.members.get(key) : null;
  }

  private @Nullable V putIn(Bucket<K, V> bucket, int hash, K key, V value) {
    Node<K, V> node = bucket.content;
    if (node instanceof Crowd<K, V> crowd && crowd.hash != hash) {
      Branch<K, V> branch = branchOn(crowd.hash ^ hash);
      branch.pick(crowd.hash).content = crowd;
      bucket.content = node = branch;
    } else if (node != null && isFrozen(node)) {
      bucket.content = node = thaw(node);
    }
    if (node instanceof Branch<K, V> branch) {
      return putIn(branch.pick(hash), hash, key, value);
    }
    if (node instanceof Crowd<K, V> crowd) {
      V old = crowd.members.put(key, value);
      if (old == null && crowd.members.size() > crowd.peak) {
        crowd.peak++;
      }
      return old;
    }
    Entry<K, V> chain = (Entry<K, V>) node;
    Entry<K, V> entry = chain == null ? null : chain.find(hash, key);
    if (entry == null) {
      bucket.content = splitIfLong(new Entry<>(hash, key, value, chain));
      return null;
    }
    V old = entry.value;
    entry.value = value;
    return old;
  }

  private @Nullable V removeFrom(Bucket<K, V> bucket, int hash, @Nullable Object key) {
    Node<K, V> node = bucket.content;
    if (node != null && isFrozen(node)) {
      if (find(node, hash, key) == null) {
        return null;
      }
      bucket.content = node = thaw(node);
    }
    if (node instanceof Branch<K, V> branch) {
      Bucket<K, V> child = branch.pick(hash);
      V old = removeFrom(child, hash, key);
      if (old != null && child.content == null && !branch.permanent) {
        Node<K, V> merged = branch.merged();
        if (merged != branch) {
          bucket.content = merged;
        }
      }
      return old;
    }
    if (node instanceof Crowd<K, V> crowd) {
      V old = crowd.hash == hash ? crowd.members.remove(key) : null;
      if (old != null && crowd.members.size() <= crowd.peak / 4) {
        bucket.content =
            crowd.members.size() > MAX_EQUAL_HASHES ? crowd.copy(generation) : crowd.toChain();
      }
      return old;
    }
    if (node instanceof Entry<K, V> chain) {
      Entry<K, V> gone = chain.find(hash, key);
      if (gone != null) {
        bucket.content = chain.without(gone);
        return gone.value;
      }
    }
    return null;
  }

  /** Leaves the generation unread for a chain, so that a freeze does not abort its writer. */
  private boolean isFrozen(Node<K, V> node) {
    return !(node instanceof Entry) && Node.isFrozen(node, generation);
  }

  private Node<K, V> thaw(Node<K, V> frozen) {
    return frozen instanceof Branch<K, V> branch
        ? branch.copy(generation)
        : ((Crowd<K, V>) frozen).copy(generation);
  }

  private Node<K, V> splitIfLong(Entry<K, V> chain) {
    int length = 0;
    int differingBits = 0;
    for (Entry<K, V> entry = chain; entry != null; entry = entry.next) {
      length++;
      differingBits |= entry.hash ^ chain.hash;
    }
    if (differingBits == 0) {
      return length > MAX_EQUAL_HASHES ? gather(chain) : chain;
    }
    return length > MAX_CHAIN ? split(chain, differingBits) : chain;
  }

  private Branch<K, V> split(Entry<K, V> chain, int differingBits) {
    Branch<K, V> branch = branchOn(differingBits);
    for (Entry<K, V> entry = chain; entry != null; entry = entry.next) {
      Bucket<K, V> child = branch.pick(entry.hash);
      child.content = entry.copyBefore((Entry<K, V>) child.content);
    }
    return branch;
  }

  private Branch<K, V> branchOn(int differingBits) {
    int shift = Integer.numberOfTrailingZeros(differingBits);
    return new Branch<>(generation, shift, SPLIT_WIDTH, false);
  }

  private Crowd<K, V> gather(Entry<K, V> chain) {
    Map<K, V> members = new HashMap<>();
    for (Entry<K, V> entry = chain; entry != null; entry = entry.next) {
      members.put(entry.key, entry.value);
    }
    return new Crowd<>(generation, chain.hash, members);
  }
}
