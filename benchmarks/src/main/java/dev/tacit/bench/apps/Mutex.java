package dev.tacit.bench.apps;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one lock of an application's lock-based version, taken around each atomic method. */
public interface Mutex {
  /** For the version in which {@code @Atomic} does the work, or only one thread runs. */
  Mutex NONE = Supplier::get;

  <T extends @Nullable Object> T guard(Supplier<T> atomicMethod);

  default void run(Runnable atomicMethod) {
    guard(
        () -> {
          atomicMethod.run();
          return true;
        });
  }

  static Mutex monitor() {
    return new Mutex() {
      @Override
      public synchronized <T extends @Nullable Object> T guard(Supplier<T> atomicMethod) {
        return atomicMethod.get();
      }
    };
  }
}
