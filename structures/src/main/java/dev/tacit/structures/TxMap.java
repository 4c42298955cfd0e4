package dev.tacit.structures;

import static java.util.Objects.requireNonNull;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.structures.AtomicCollection.Item;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A hash map on which transactions that use different keys seldom conflict, even while it grows.
 * They can when one inserts or removes a key in the other's bucket, or when both change the size on
 * threads that share a stripe of a {@link TxCounter}.
 *
 * <p>The {@linkplain dev.tacit.structures package's rules} apply. Its views are live, and their
 * iterators are snapshots in no set order.
 *
 * @param <K> the keys
 * @param <V> the values
 */
public final class TxMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  // Every default method of ConcurrentMap is overridden: to the agent, its package is opaque.

  static final int DEFAULT_BUCKETS = 256;

  private final HashTrie<K, V> trie;

  /** Creates an empty map with 256 buckets. */
  public TxMap() {
    this(DEFAULT_BUCKETS);
  }

  /**
   * Creates an empty map with a bucket for each expected key, up to 65,536. More buckets take more
   * memory, and make conflicts rarer while the map is small.
   */
  public TxMap(int expectedSize) {
    Stm.requireAgent();
    if (expectedSize < 0) {
      throw new IllegalArgumentException("expectedSize must be 0 or more, not " + expectedSize);
    }
    trie = new HashTrie<>(expectedSize);
  }

  /** Returns the number of keys. This conflicts with every insertion and removal. */
  @Override
  public int size() {
    return (int) Math.min(trie.size(), Integer.MAX_VALUE);
  }

  @Atomic
  @Override
  public @Nullable V get(@Nullable Object key) {
    return trie.get(key);
  }

  @Override
  public @Nullable V getOrDefault(@Nullable Object key, @Nullable V fallback) {
    V value = get(key);
    return value == null ? fallback : value;
  }

  @Override
  public void forEach(BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    entrySet().forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public boolean containsValue(@Nullable Object value) {
    return values().contains(value);
  }

  @Atomic
  @Override
  public @Nullable V put(K key, V value) {
    return trie.put(requireNonNull(key, "key"), requireNonNull(value, "value"));
  }

  @Atomic
  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    V old = trie.get(requireNonNull(key, "key"));
    return old == null ? trie.put(key, value) : old;
  }

  @Atomic
  @Override
  public void putAll(Map<? extends K, ? extends V> other) {
    super.putAll(other);
  }

  @Atomic
  @Override
  public @Nullable V remove(@Nullable Object key) {
    return trie.remove(key);
  }

  @Atomic
  @Override
  public boolean remove(@Nullable Object key, @Nullable Object value) {
    return maps(key, value) && trie.remove(key) != null;
  }

  @Atomic
  @Override
  public @Nullable V replace(K key, V value) {
    requireNonNull(value, "value");
    return trie.get(key) == null ? null : trie.put(key, value);
  }

  @Atomic
  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    requireNonNull(newValue, "newValue");
    return maps(key, oldValue) && trie.put(key, newValue) != null;
  }

  @Atomic
  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    for (Entry<K, V> entry : entrySet()) {
      entry.setValue(function.apply(entry.getKey(), entry.getValue()));
    }
  }

  @Atomic
  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return store(key, function.apply(key, trie.get(requireNonNull(key, "key"))));
  }

  @Atomic
  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V old = trie.get(requireNonNull(key, "key"));
    return old == null ? store(key, function.apply(key)) : old;
  }

  @Atomic
  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V old = trie.get(key);
    return old == null ? null : store(key, function.apply(key, old));
  }

  @Atomic
  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    V old = trie.get(requireNonNull(key, "key"));
    return store(key, old == null ? value : function.apply(old, value));
  }

  @Atomic
  @Override
  public void clear() {
    trie.clear();
  }

  @Override
  public Set<K> keySet() {
    return new MapViews.Keys<>(this);
  }

  @Override
  public Collection<V> values() {
    return new MapViews.Values<>(this);
  }

  @Override
  public Set<Entry<K, V>> entrySet() {
    return new MapViews.Entries<>(this);
  }

  @Atomic
  @Override
  public boolean equals(@Nullable Object other) {
    return super.equals(other);
  }

  @Atomic
  @Override
  public int hashCode() {
    return super.hashCode();
  }

  @Atomic
  @Override
  public String toString() {
    return super.toString();
  }

  @Atomic
  <E> Iterator<Item<E>> snapshot(BiFunction<K, V, E> view) {
    return trie.snapshot((key, value) -> new MapViews.Mapping<>(this, key, view.apply(key, value)));
  }

  /** Tells, in the caller's transaction, whether the key has that value. */
  boolean maps(@Nullable Object key, @Nullable Object value) {
    V current = trie.get(key);
    return current != null && current.equals(value);
  }

  private @Nullable V store(K key, @Nullable V value) {
    if (value == null) {
      trie.remove(key);
    } else {
      trie.put(key, value);
    }
    return value;
  }
}
