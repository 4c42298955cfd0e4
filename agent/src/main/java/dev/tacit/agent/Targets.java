package dev.tacit.agent;

import java.lang.invoke.MethodHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Finds what a transaction calls in place of a method: a handle with the type of the method's twin.
 *
 * <p>No lock is held while a target is made, since that can load classes. Threads that race make
 * one each, and the first is kept.
 */
final class Targets {
  private static final ClassValue<Map<String, MethodHandle>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<String, MethodHandle> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Targets() {}

  /** Returns the target for a method that has been selected, and may be called outside. */
  static MethodHandle of(Member method, boolean untracked) {
    String key = (untracked ? "untracked " : "") + method.name() + method.descriptor();
    return cached(
        method.owner(),
        key,
        () -> make(method, untracked ? Treatment.UNTRACKED : Boundary.of(method)));
  }

  /** Returns the twin of an {@code @Atomic} method's body. There is no doing without that one. */
  static MethodHandle ofBody(Class<?> owner, String name, String descriptor) {
    try {
      String key = AtomicStubs.BODY_PREFIX + name + descriptor;
      return cached(owner, key, () -> Twins.ofBody(owner, name, descriptor));
    } catch (Unsupported e) {
      String method = Names.method(Names.internal(owner), name, descriptor);
      throw new LinkageError("@Atomic " + method + " cannot run: " + e.reason(), e.getCause());
    }
  }

  /** Returns the twin of a method, or an opaque call if it can have none. */
  static MethodHandle twinOrOpaque(Member method) {
    try {
      return Twins.of(method);
    } catch (Unsupported e) {
      return Adapters.opaque(Jvm.handleOf(method), method.display(), e.reason());
    }
  }

  /** Drops the targets of a class, and tells whether it had any. */
  static boolean forget(Class<?> type) {
    boolean hadAny = !BY_CLASS.get(type).isEmpty();
    BY_CLASS.remove(type);
    return hadAny;
  }

  private static MethodHandle cached(Class<?> owner, String key, Supplier<MethodHandle> maker) {
    Map<String, MethodHandle> targets = BY_CLASS.get(owner);
    MethodHandle target = targets.get(key);
    if (target != null) {
      return target;
    }
    MethodHandle made = Linking.suspended(maker);
    target = targets.putIfAbsent(key, made);
    return target == null ? made : target;
  }

  private static MethodHandle make(Member method, Treatment treatment) {
    return switch (treatment) {
      case TWIN -> twinOrOpaque(method);
      case VALUE, IMMUTABLE ->
          Values.mayReturn(method.result()) ? Adapters.guarded(method) : twinOrOpaque(method);
      case HARMLESS -> Adapters.harmless(method, false);
      case VARYING -> Adapters.harmless(method, true);
      case LOADING -> Adapters.suspended(method, false);
      case UNTRACKED -> Adapters.suspended(method, true);
      case MODEL -> Models.of(method);
      case OPAQUE -> Adapters.opaque(Jvm.handleOf(method), method.display(), "");
    };
  }
}
