package dev.tacit.bench.catalog;

import dev.tacit.bench.Sync;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Benchmarks by name, each with a version for some ways to synchronize.
 *
 * @param <F> the factory of a version
 */
public final class Catalog<F> {
  private final Map<String, Map<Sync, F>> versions = new LinkedHashMap<>();

  Catalog() {}

  void add(String name, Sync sync, F factory) {
    versions.computeIfAbsent(name, key -> new TreeMap<>()).put(sync, factory);
  }

  public List<String> names() {
    return List.copyOf(versions.keySet());
  }

  /** Returns none for an unknown name. */
  public List<Sync> versionsOf(String name) {
    return List.copyOf(versions.getOrDefault(name, Map.of()).keySet());
  }

  /** Fails with a line that lists the versions that there are. */
  public F get(String name, Sync sync) {
    F factory = versions.getOrDefault(name, Map.of()).get(sync);
    if (factory == null) {
      throw new IllegalArgumentException(
          "%s has no %s version, only %s".formatted(name, sync, versionsOf(name)));
    }
    return factory;
  }
}
