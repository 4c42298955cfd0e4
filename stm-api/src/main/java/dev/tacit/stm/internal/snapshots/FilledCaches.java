package dev.tacit.stm.internal.snapshots;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The caches that a snapshot has filled, and the new objects that they have led to. */
public final class FilledCaches {
  /** A word that a read has filled. */
  public record Cache(Object base, long address) {}

  /** Those that must be emptied again, oldest first. */
  private final List<Cache> caches = new ArrayList<>();

  /** By the birth of the object. It outlasts the emptying, since a change would still be lost. */
  private final Map<Long, Cache> holders = new HashMap<>();

  public int size() {
    return caches.size();
  }

  public void add(Cache cache) {
    caches.add(cache);
  }

  /** Notes that a cache leads to the object with this birth. Tells whether it is the first to. */
  public boolean hold(long birth, Cache cache) {
    return holders.putIfAbsent(birth, cache) == null;
  }

  /** Returns the cache that leads to the object with this birth, if any. */
  public @Nullable Cache holderOf(long birth) {
    return holders.isEmpty() ? null : holders.get(birth);
  }

  /** Returns a view of the caches from this one on. */
  public List<Cache> since(int from) {
    return caches.subList(from, caches.size());
  }

  public void clear() {
    caches.clear();
    holders.clear();
  }
}
