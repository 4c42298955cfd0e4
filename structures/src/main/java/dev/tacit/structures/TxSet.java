package dev.tacit.structures;

import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A hash set with the conflicts of a {@link TxMap}. The {@linkplain dev.tacit.structures package's
 * rules} apply.
 *
 * @param <E> the elements
 */
public final class TxSet<E> extends AtomicSet<E> implements Set<E> {
  private final TxMap<E, Boolean> map;

  /** Creates an empty set with 256 buckets. */
  public TxSet() {
    this(TxMap.DEFAULT_BUCKETS);
  }

  /** Creates an empty set with a bucket for each expected element, up to 65,536. */
  public TxSet(int expectedSize) {
    map = new TxMap<>(expectedSize);
  }

  @Override
  public boolean add(E element) {
    return map.putIfAbsent(Objects.requireNonNull(element, "element"), true) == null;
  }

  @Override
  public boolean contains(@Nullable Object element) {
    return map.containsKey(element);
  }

  @Override
  public boolean remove(@Nullable Object element) {
    return map.remove(element) != null;
  }

  /** Returns the number of elements. This conflicts with every insertion and removal. */
  @Override
  public int size() {
    return map.size();
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  Iterator<Item<E>> snapshot() {
    return map.snapshot((element, present) -> element);
  }
}
