package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.structures.AtomicCollection.Item;
import java.util.AbstractMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The live views of a {@link TxMap}. Removal through an iterator goes by key. */
final class MapViews {
  private MapViews() {}

  record Mapping<E>(TxMap<?, ?> map, Object key, E element) implements Item<E> {
    @Override
    public void remove() {
      map.remove(key);
    }
  }

  static final class Keys<K> extends AtomicSet<K> {
    private final TxMap<K, ?> map;

    Keys(TxMap<K, ?> map) {
      this.map = map;
    }

    @Override
    Iterator<Item<K>> snapshot() {
      return map.snapshot((key, value) -> key);
    }

    @Override
    public int size() {
      return map.size();
    }

    @Override
    public boolean contains(@Nullable Object key) {
      return map.containsKey(key);
    }

    @Override
    public boolean remove(@Nullable Object key) {
      return map.remove(key) != null;
    }

    @Override
    public void clear() {
      map.clear();
    }
  }

  static final class Values<V> extends AtomicCollection<V> {
    private final TxMap<?, V> map;

    Values(TxMap<?, V> map) {
      this.map = map;
    }

    @Override
    Iterator<Item<V>> snapshot() {
      return map.snapshot((key, value) -> value);
    }

    @Override
    public int size() {
      return map.size();
    }

    @Override
    public void clear() {
      map.clear();
    }
  }

  static final class Entries<K, V> extends AtomicSet<Map.Entry<K, V>> {
    private final TxMap<K, V> map;

    Entries(TxMap<K, V> map) {
      this.map = map;
    }

    @Override
    Iterator<Item<Map.Entry<K, V>>> snapshot() {
      return map.snapshot((key, value) -> new WriteThrough<>(map, key, value));
    }

    @Override
    public int size() {
      return map.size();
    }

    @Atomic
    @Override
    public boolean contains(@Nullable Object element) {
      return element instanceof Map.Entry<?, ?> entry && map.maps(entry.getKey(), entry.getValue());
    }

    @Override
    public boolean remove(@Nullable Object element) {
      return element instanceof Map.Entry<?, ?> entry
          && map.remove(entry.getKey(), entry.getValue());
    }

    @Override
    public void clear() {
      map.clear();
    }
  }

  @SuppressWarnings("serial") // Like the map, it cannot be serialized.
  private static final class WriteThrough<K, V> extends AbstractMap.SimpleEntry<K, V> {
    private final TxMap<K, V> map;

    WriteThrough(TxMap<K, V> map, K key, V value) {
      super(key, value);
      this.map = map;
    }

    @Override
    public V setValue(V value) {
      map.replace(getKey(), value);
      return super.setValue(value);
    }
  }
}
