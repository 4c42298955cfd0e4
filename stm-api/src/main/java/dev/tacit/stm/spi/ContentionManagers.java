package dev.tacit.stm.spi;

import java.util.List;

/** A family of contention managers, found by {@link java.util.ServiceLoader}. */
public interface ContentionManagers {
  /** Returns the values of the {@code manager} option that this family serves, in lower case. */
  List<String> names();

  /**
   * Creates one thread's manager. Any thread may call this.
   *
   * @param name one of {@link #names()}
   * @param seed the seed for any random choices, different for each manager
   */
  ContentionManager create(String name, long seed);
}
