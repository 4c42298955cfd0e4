package dev.tacit.agent.linking;

import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Outside;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A site with one target, which may need a class to be initialized. It stays on the slow path until
 * that has finished, so other threads wait for the initializer and a failed one keeps failing.
 */
final class DirectSite extends Site {
  private final Class<?> needed;
  private final Supplier<MethodHandle> finder;

  private DirectSite(
      Class<?> caller, MethodType type, Class<?> needed, Supplier<MethodHandle> finder) {
    super(caller, type);
    this.needed = needed;
    this.finder = finder;
  }

  static CallSite link(
      Class<?> caller, MethodType type, Class<?> needed, Supplier<MethodHandle> finder) {
    DirectSite site = new DirectSite(caller, type, needed, finder);
    // The JVM would remember an initializer's error as the outcome of linking; it must not.
    return site.open(Jvm.MACHINE.isInitialized(needed) ? finder.get() : site.slowPath());
  }

  @Override
  MethodHandle select(@Nullable Object first) {
    boolean initialized = Outside.initialize(needed);
    MethodHandle target = Outside.suspended(finder);
    if (initialized) {
      setTarget(target);
    }
    return target;
  }
}
