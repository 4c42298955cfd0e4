package dev.tacit.agent.boot;

import dev.tacit.stm.spi.Heap;
import org.jspecify.annotations.Nullable;

/** What the agent needs from {@code Unsafe}. This interface is not a template. */
public interface Machine extends Heap {
  /** Makes an instance without running a constructor. */
  Object allocate(Class<?> type);

  /** Tells whether the class's initializer has run to its end. */
  boolean isInitialized(Class<?> type);

  /** Initializes the class as its first use would. */
  void initialize(Class<?> type);

  /** Defines a class that has no code source, so that coverage agents pass it over. */
  Class<?> define(byte[] classFile, @Nullable ClassLoader loader);
}
