package dev.tacit.structures;

import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The table behind {@link TxMap}. Every method must be called in a transaction.
 *
 * <p>The aim is that an update writes nothing that a search for another key reads:
 *
 * <ul>
 *   <li>Each bucket is an object, and arrays of buckets never change. Elements of one array would
 *       conflict on DSTM.
 *   <li>A chain's keys and links are final, so a search reads only the buckets on its way. A new
 *       value is written to its own entry, and an insertion or removal to its own bucket.
 *   <li>There is no rehash. A bucket whose chain grows long splits by the next bits of the hash,
 *       and no other bucket notices.
 *   <li>The size is a {@link TxCounter}, which updates add to and never read.
 * </ul>
 */
final class HashTrie<K, V> {
  private static final int MAX_ROOT_BITS = 16;
  private static final int SPLIT_BITS = 3;
  private static final int MAX_CHAIN = 4;

  private static final class Entry<K, V> {
    final int hash;
    final K key;
    final @Nullable Entry<K, V> next;
    V value;

    Entry(int hash, K key, V value, @Nullable Entry<K, V> next) {
      this.hash = hash;
      this.key = key;
      this.value = value;
      this.next = next;
    }

    Entry<K, V> copyBefore(@Nullable Entry<K, V> rest) {
      return new Entry<>(hash, key, value, rest);
    }
  }

  /** Holds a chain, or children once it has split. */
  private static final class Bucket<K, V> {
    /** How many low bits of the hash lead here. */
    final int depth;

    @Nullable Entry<K, V> chain;
    Bucket<K, V> @Nullable [] children;

    Bucket(int depth) {
      this.depth = depth;
    }
  }

  private final Bucket<K, V>[] root;
  private final TxCounter size = new TxCounter();

  /** Starts with at least that many buckets, up to a limit. */
  HashTrie(int buckets) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, buckets) - 1);
    root = newBuckets(0, Math.min(bits, MAX_ROOT_BITS));
  }

  long size() {
    return size.get();
  }

  @Nullable V get(@Nullable Object key) {
    int hash = hash(key);
    Entry<K, V> entry = find(bucketOf(hash), hash, key);
    return entry == null ? null : entry.value;
  }

  @Nullable V put(K key, V value) {
    int hash = hash(key);
    Bucket<K, V> bucket = bucketOf(hash);
    Entry<K, V> entry = find(bucket, hash, key);
    if (entry != null) {
      V old = entry.value;
      entry.value = value;
      return old;
    }
    bucket.chain = new Entry<>(hash, key, value, bucket.chain);
    if (bucket.depth < Integer.SIZE && isLong(bucket.chain)) {
      split(bucket);
    }
    size.increment();
    return null;
  }

  @SuppressWarnings("ReferenceEquality") // It stops at the very entry that was found.
  @Nullable V remove(@Nullable Object key) {
    int hash = hash(key);
    Bucket<K, V> bucket = bucketOf(hash);
    Entry<K, V> gone = find(bucket, hash, key);
    if (gone == null) {
      return null;
    }
    Entry<K, V> rest = gone.next;
    for (Entry<K, V> entry = bucket.chain; entry != null && entry != gone; entry = entry.next) {
      rest = entry.copyBefore(rest);
    }
    bucket.chain = rest;
    size.decrement();
    return gone.value;
  }

  void clear() {
    for (Bucket<K, V> bucket : root) {
      if (bucket.chain != null || bucket.children != null) {
        bucket.chain = null;
        bucket.children = null;
      }
    }
    size.set(0);
  }

  /** The action must not change the trie. */
  void forEach(BiConsumer<K, V> action) {
    forEach(root, action);
  }

  private static <K, V> void forEach(Bucket<K, V>[] buckets, BiConsumer<K, V> action) {
    for (Bucket<K, V> bucket : buckets) {
      if (bucket.children != null) {
        forEach(bucket.children, action);
      }
      for (Entry<K, V> entry = bucket.chain; entry != null; entry = entry.next) {
        action.accept(entry.key, entry.value);
      }
    }
  }

  private static int hash(@Nullable Object key) {
    int hash = Objects.hashCode(key);
    return hash ^ (hash >>> 16);
  }

  private Bucket<K, V> bucketOf(int hash) {
    Bucket<K, V> bucket = pick(root, hash, 0);
    for (var children = bucket.children; children != null; children = bucket.children) {
      bucket = pick(children, hash, bucket.depth);
    }
    return bucket;
  }

  private static <K, V> Bucket<K, V> pick(Bucket<K, V>[] buckets, int hash, int depth) {
    return buckets[(hash >>> depth) & (buckets.length - 1)];
  }

  private static <K, V> @Nullable Entry<K, V> find(
      Bucket<K, V> bucket, int hash, @Nullable Object key) {
    Entry<K, V> entry = bucket.chain;
    while (entry != null && !(entry.hash == hash && Objects.equals(key, entry.key))) {
      entry = entry.next;
    }
    return entry;
  }

  private static boolean isLong(Entry<?, ?> chain) {
    int length = 0;
    for (Entry<?, ?> entry = chain; entry != null; entry = entry.next) {
      length++;
    }
    return length > MAX_CHAIN;
  }

  private static <K, V> void split(Bucket<K, V> bucket) {
    Bucket<K, V>[] children = newBuckets(bucket.depth, SPLIT_BITS);
    for (Entry<K, V> entry = bucket.chain; entry != null; entry = entry.next) {
      Bucket<K, V> child = pick(children, entry.hash, bucket.depth);
      child.chain = entry.copyBefore(child.chain);
    }
    bucket.chain = null;
    bucket.children = children;
  }

  private static <K, V> Bucket<K, V>[] newBuckets(int depth, int bits) {
    @SuppressWarnings("unchecked") // The array never leaves this class.
    Bucket<K, V>[] buckets = (Bucket<K, V>[]) new Bucket<?, ?>[1 << bits];
    for (int i = 0; i < buckets.length; i++) {
      buckets[i] = new Bucket<>(depth + bits);
    }
    return buckets;
  }
}
