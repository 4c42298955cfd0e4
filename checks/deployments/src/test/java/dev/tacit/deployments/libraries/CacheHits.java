package dev.tacit.deployments.libraries;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.Objects;

/** Reads what two caches already have, in transactions. */
public final class CacheHits {
  private static final int ROUNDS = 200;

  private CacheHits() {}

  public static void main(String[] arguments) {
    Duration hour = Duration.ofHours(1);
    var guava =
        CacheBuilder.newBuilder()
            .maximumSize(9)
            .expireAfterAccess(hour)
            .recordStats()
            .build(CacheLoader.from((Integer key) -> 2 * key));
    var caffeine =
        Caffeine.newBuilder()
            .maximumSize(9)
            .expireAfterAccess(hour)
            .recordStats()
            .build((Integer key) -> 3 * key);
    int sum = guava.getUnchecked(1) + caffeine.get(1);
    for (int round = 1; round < ROUNDS; round++) {
      sum += Stm.atomic(() -> guava.getUnchecked(1) + caffeine.get(1));
      Undo.after(
          () ->
              Objects.requireNonNull(caffeine.getIfPresent(1), "cached " + guava.getIfPresent(1)));
    }
    System.out.println(sum + ", " + Stm.stats().irrevocables() + " irrevocable");
  }
}
