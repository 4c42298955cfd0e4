package dev.tacit.stm.internal.snapshots;

import dev.tacit.stm.internal.logs.FreshObjects;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The caches that one attempt's snapshots have filled, oldest first, and what they hold. */
public final class FilledCaches {
  /**
   * A word that a read has filled.
   *
   * @param birthOfValue as {@link FreshObjects} has it
   */
  public record Cache(Object base, long address, long birthOfValue) {}

  private final List<Cache> caches = new ArrayList<>();

  /** Those that hold an object which the attempt made, by its birth. */
  private final Map<Long, Cache> holders = new HashMap<>();

  public int size() {
    return caches.size();
  }

  public void add(Cache cache) {
    caches.add(cache);
    if (cache.birthOfValue != FreshObjects.SHARED) {
      holders.put(cache.birthOfValue, cache);
    }
  }

  /** Returns the cache that holds the object with this birth, if any. */
  public @Nullable Cache holderOf(long birth) {
    return holders.isEmpty() ? null : holders.get(birth);
  }

  /** Returns the caches from this one on. */
  public List<Cache> since(int from) {
    return caches.subList(from, caches.size());
  }

  /** Notes that a cache holds nothing any more. */
  public void emptied(Cache cache) {
    holders.remove(cache.birthOfValue);
  }

  /** Forgets the caches from this one on, which have been emptied. */
  public void truncate(int size) {
    since(size).clear();
  }

  public void clear() {
    caches.clear();
    holders.clear();
  }
}
