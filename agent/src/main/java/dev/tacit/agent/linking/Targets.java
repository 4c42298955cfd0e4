package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.Concurrency;
import dev.tacit.agent.boundary.Confinement;
import dev.tacit.agent.boundary.InMemory;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.models.Factories;
import dev.tacit.agent.models.Models;
import dev.tacit.agent.models.Substitutes;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.agent.twins.Twins;
import dev.tacit.stm.internal.setup.Installation;
import java.io.PrintStream;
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
public final class Targets {
  /** What is left of the JVM's 255 slots in a call through a method handle. */
  private static final int MAX_PLAIN_SLOTS = 253;

  private static final ClassValue<Map<String, MethodHandle>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<String, MethodHandle> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Targets() {}

  /** Returns the target for a method that has been selected, and may be called outside. */
  static MethodHandle of(Member method, boolean untracked, Flavor flavor) {
    String key =
        (untracked ? "untracked" : flavor.name()) + " " + method.name() + method.descriptor();
    return cached(
        method.owner(),
        key,
        () -> make(method, untracked ? Treatment.UNTRACKED : Boundary.of(method), flavor));
  }

  /** Returns the twin of an {@code @Atomic} method's body. There is no doing without that one. */
  public static MethodHandle ofBody(Class<?> owner, String name, String descriptor, Flavor flavor) {
    try {
      String key = flavor.name() + " " + Names.BODY_PREFIX + name + descriptor;
      return cached(owner, key, () -> twinOfBody(owner, name, descriptor, flavor));
    } catch (Unsupported e) {
      String method = Names.method(Names.internal(owner), name, descriptor);
      throw new LinkageError("@Atomic " + method + " cannot run: " + e.reason(), e.getCause());
    }
  }

  private static MethodHandle twinOfBody(
      Class<?> owner, String name, String descriptor, Flavor flavor) {
    MethodHandle itself =
        mayBeInPlace(flavor)
            ? InPlaceCalls.toBody(owner, Names.BODY_PREFIX + name, descriptor)
            : null;
    return itself != null ? itself : Twins.ofBody(owner, name, descriptor, new TwinLinker(flavor));
  }

  /** Returns the twin of a method, or an opaque call if it can have none. */
  static MethodHandle twinOrOpaque(Member method, Flavor flavor) {
    try {
      return twin(method, flavor);
    } catch (Unsupported e) {
      return Adapters.opaque(plain(method), method.display(), e.reason());
    }
  }

  static MethodHandle opaque(Member method) {
    return Adapters.opaque(plain(method), method.display(), "");
  }

  /** Drops all that was made from a class, since it is being redefined. */
  public static void forget(Class<?> type) {
    ClassFile.forget(type);
    boolean hadAny = !BY_CLASS.get(type).isEmpty();
    BY_CLASS.remove(type);
    if (hadAny) {
      Site.unlinkAll();
    }
  }

  /** Returns a new twin of a method, or throws {@link Unsupported}. */
  public static MethodHandle twin(Member method, Flavor flavor) {
    MethodHandle itself = mayBeInPlace(flavor) ? InPlaceCalls.to(method) : null;
    return itself != null ? itself : Twins.of(method, new TwinLinker(flavor));
  }

  private static boolean mayBeInPlace(Flavor flavor) {
    return flavor == Flavor.DIRECT && Installation.domain().governor.servesDebugger();
  }

  static MethodHandle plain(Member method) {
    if (Bytecode.slots(method.operands()) > MAX_PLAIN_SLOTS) {
      throw new LinkageError(
          method.display()
              + " has no twin, and too many parameters for a transaction to call it as it is. Call"
              + " it from a @NonTransactional method that has fewer");
    }
    return Jvm.handleOf(method);
  }

  private static MethodHandle cached(Class<?> owner, String key, Supplier<MethodHandle> maker) {
    Map<String, MethodHandle> targets = BY_CLASS.get(owner);
    MethodHandle target = targets.get(key);
    if (target != null) {
      return target;
    }
    MethodHandle made = Outside.suspended(maker);
    target = targets.putIfAbsent(key, made);
    return target == null ? made : target;
  }

  private static MethodHandle make(Member method, Treatment treatment, Flavor flavor) {
    MethodHandle special =
        treatment == Treatment.UNTRACKED ? null : FrameworkCalls.of(method, flavor);
    if (special != null) {
      return special;
    }
    return switch (treatment) {
      case TWIN ->
          Confinement.overridesPrinting(method)
              ? printing(method, flavor)
              : twinOrOpaque(method, flavor);
      case VALUE, IMMUTABLE ->
          Values.mayReturn(method.result())
              ? Adapters.guarded(method, flavor)
              : twinOrOpaque(method, flavor);
      case HARMLESS, VARYING, LOADING -> Adapters.harmless(method, Jvm.handleOf(method), treatment);
      case FACTORY ->
          Factories.target(
              method,
              Adapters.harmless(method, Jvm.handleOf(method), Treatment.LOADING),
              called -> of(called, false, flavor));
      case UNTRACKED -> Adapters.untracked(method.name(), plain(method));
      case MODEL -> Models.of(method);
      case REPLACED -> twin(Substitutes.of(method), flavor);
      case LIBRARY -> LibraryCalls.of(method, flavor);
      case MEMORY -> twinIf(InMemory.class, "holds", method, flavor);
      case LOCAL ->
          method.isStatic()
              ? twinOrOpaque(method, flavor)
              : twinIf(Concurrency.class, "isLocal", method, flavor);
      case CONCURRENT -> ConcurrentCalls.of(method, flavor);
      case OPAQUE, REFLECTIVE -> opaque(method);
    };
  }

  /** Returns a target that is opaque unless a helper's test passes, or it is a constructor. */
  private static MethodHandle twinIf(Class<?> helper, String test, Member method, Flavor flavor) {
    return method.name().equals("<init>")
        ? twinOrOpaque(method, flavor)
        : Adapters.choice(
            method, helper, test, () -> twinOrOpaque(method, flavor), () -> opaque(method));
  }

  /** A call on a standard stream is printing, whatever class a test runner has put there. */
  private static MethodHandle printing(Member method, Flavor flavor) {
    String call = new Member(PrintStream.class, method.name(), method.descriptor(), 0).display();
    return Adapters.choice(
        method,
        Confinement.class,
        "isStandardStream",
        () -> Adapters.opaque(plain(method), call, ""),
        () -> twinOrOpaque(method, flavor));
  }
}
