package dev.tacit.structures;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a bucket of a {@link HashTrie} holds. Every method must be called in a transaction. */
sealed interface Node<K, V> {
  /** Tells whether it is of an earlier generation. A chain is as old as its bucket. */
  static boolean isFrozen(Node<?, ?> node, long live) {
    return (node instanceof Branch<?, ?> branch && branch.generation != live)
        || (node instanceof Crowd<?, ?> crowd && crowd.generation != live);
  }

  /** An object each, since elements of one array would conflict on DSTM. */
  final class Bucket<K, V> {
    @Nullable Node<K, V> content;
  }

  /** A link of a short chain. Only its value changes, so a search reads nothing but buckets. */
  final class Entry<K, V> implements Node<K, V> {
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

    @Nullable Entry<K, V> find(int wantedHash, @Nullable Object wanted) {
      Entry<K, V> entry = this;
      while (entry != null && !(entry.hash == wantedHash && Objects.equals(wanted, entry.key))) {
        entry = entry.next;
      }
      return entry;
    }

    Entry<K, V> copyBefore(@Nullable Entry<K, V> rest) {
      return new Entry<>(hash, key, value, rest);
    }

    Entry<K, V> copy() {
      return copyBefore(next == null ? null : next.copy());
    }

    @SuppressWarnings("ReferenceEquality") // It stops at the very entry that was found.
    @Nullable Entry<K, V> without(Entry<K, V> gone) {
      return this == gone || next == null ? next : copyBefore(next.without(gone));
    }
  }

  /** Buckets that some bits of the hash choose among. Its keys need not agree on any other bit. */
  final class Branch<K, V> implements Node<K, V> {
    final long generation;
    final int shift;
    final Bucket<K, V>[] buckets;

    /** Whether it is part of the size that the map was made with, and so never merges. */
    final boolean permanent;

    @SuppressWarnings("unchecked") // The array holds only buckets that are made here.
    Branch(long generation, int shift, int width, boolean permanent) {
      this.generation = generation;
      this.shift = shift;
      this.permanent = permanent;
      buckets = (Bucket<K, V>[]) new Bucket<?, ?>[width];
      for (int i = 0; i < width; i++) {
        buckets[i] = new Bucket<>();
      }
    }

    Bucket<K, V> pick(int hash) {
      return buckets[(hash >>> shift) & (buckets.length - 1)];
    }

    /** Copies the chains too, which have no generation of their own. */
    Branch<K, V> copy(long newGeneration) {
      Branch<K, V> copy = new Branch<>(newGeneration, shift, buckets.length, permanent);
      for (int i = 0; i < buckets.length; i++) {
        Node<K, V> child = buckets[i].content;
        copy.buckets[i].content = child instanceof Entry<K, V> chain ? chain.copy() : child;
      }
      return copy;
    }

    /** Returns its one child if it has no second, and otherwise itself. */
    @Nullable Node<K, V> merged() {
      Node<K, V> only = null;
      for (Bucket<K, V> bucket : buckets) {
        Node<K, V> child = bucket.content;
        if (child != null) {
          if (only != null) {
            return this;
          }
          only = child;
        }
      }
      return only;
    }
  }

  /** Many keys with one hash. A {@code HashMap} keeps them in a tree if they are comparable. */
  final class Crowd<K, V> implements Node<K, V> {
    final long generation;
    final int hash;
    final Map<K, V> members;

    /** The most that it has held, which is what the table of its members has room for. */
    int peak;

    Crowd(long generation, int hash, Map<K, V> members) {
      this.generation = generation;
      this.hash = hash;
      this.members = members;
      this.peak = members.size();
    }

    Crowd<K, V> copy(long newGeneration) {
      return new Crowd<>(newGeneration, hash, new HashMap<>(members));
    }

    @Nullable Entry<K, V> toChain() {
      Entry<K, V> chain = null;
      for (Map.Entry<K, V> member : members.entrySet()) {
        chain = new Entry<>(hash, member.getKey(), member.getValue(), chain);
      }
      return chain;
    }
  }
}
