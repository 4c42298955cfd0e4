package dev.tacit.tickets;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.time.Duration;
import org.springframework.stereotype.Service;

/** The price of a seat at each show. */
@Service
class Prices {
  private final LoadingCache<String, Long> cache =
      Caffeine.newBuilder()
          .maximumSize(100)
          .expireAfterAccess(Duration.ofHours(1))
          .recordStats()
          .build(Prices::lookUp);

  long of(String show) {
    return cache.get(show);
  }

  /** A real service would ask another system. */
  private static long lookUp(String show) {
    return 5L + show.length();
  }
}
