package dev.tacit.agent.linking;

import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.MethodSelection;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Modifier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/** Resolves a call in a twin, and picks the kind of site that it needs. */
public final class CallLinker {
  private CallLinker() {}

  /** Links a call, given as the method handle constant that would make the same call. */
  static CallSite link(Scope scope, Handle call, MethodType type, Flavor flavor) {
    Class<?> named = scope.load(call.getOwner());
    if (ConcurrentCalls.isAtomicOperation(scope.owner, named, call.getDesc())) {
      return new ConstantCallSite(Adapters.atomic(handleIn(scope, call), call));
    }
    if (call.getTag() == H_INVOKEVIRTUAL && isPolymorphic(named, call.getName())) {
      return new ConstantCallSite(polymorphic(scope, call, named, type, flavor));
    }
    Member method = scope.method(call.getTag(), named, call.getName(), call.getDesc());
    return link(scope, call, named, method, type, flavor);
  }

  /** Links a call that has been resolved. */
  static CallSite link(
      Scope scope, Handle call, Class<?> named, Member method, MethodType type, Flavor flavor) {
    Class<?> caller = scope.owner;
    if (named == MethodHandles.class && method.name().equals("lookup")) {
      MethodHandle lookup = MethodHandles.constant(Object.class, Jvm.lookupIn(caller));
      return new ConstantCallSite(MethodHandles.dropArguments(lookup, 0, Object.class));
    }
    // An option that names an interface covers the calls made through it.
    boolean untracked = Boundary.isListedNonTransactional(named, method.name());
    if (method.isCallerSensitive() || named == MethodHandle.class) {
      Treatment treatment = untracked ? Treatment.UNTRACKED : Boundary.of(method);
      MethodHandle target = forCaller(scope, call, method, treatment, type, flavor);
      if (target != null) {
        return new ConstantCallSite(target);
      }
    }
    if (call.getTag() == H_INVOKESTATIC) {
      return DirectSite.link(
          caller, type, method.owner(), () -> Targets.of(method, untracked, flavor));
    }
    if (call.getTag() == H_INVOKESPECIAL
        && (!method.is(Modifier.PRIVATE) || method.name().equals("<init>"))) { // never on null
      return DirectSite.link(
          caller, type, Object.class, () -> Targets.of(method, untracked, flavor));
    }
    boolean isFinal = method.is(Modifier.PRIVATE | Modifier.FINAL);
    if (isFinal || (Modifier.isFinal(named.getModifiers()) && !named.isArray())) {
      Member selected = isFinal ? method : MethodSelection.select(named, method, named);
      return DirectSite.link(
          caller,
          type,
          Object.class,
          () -> VirtualSite.checked(Targets.of(selected, untracked, flavor)));
    }
    return new VirtualSite(caller, type, named, method, untracked, flavor).callSite();
  }

  /** Links the call from the stub of an {@code @Atomic} method to the twin of its body. */
  public static CallSite linkBody(Class<?> owner, String name, String descriptor, Flavor flavor) {
    return Outside.suspended(
        () -> {
          MethodType type = Targets.ofBody(owner, name, descriptor, flavor).type();
          return DirectSite.link(
              owner, type, Object.class, () -> Targets.ofBody(owner, name, descriptor, flavor));
        });
  }

  /** Tells whether a method takes any descriptor. */
  private static boolean isPolymorphic(Class<?> named, String name) {
    return named == VarHandle.class
        || (named == MethodHandle.class && (name.equals("invoke") || name.equals("invokeExact")));
  }

  private static MethodHandle polymorphic(
      Scope scope, Handle call, Class<?> named, MethodType type, Flavor flavor) {
    if (named == MethodHandle.class
        && Type.getArgumentCount(call.getDesc()) < HandleCalls.MOST_ARGUMENTS) {
      MethodType declared = Constants.methodType(scope, call.getDesc());
      boolean exact = call.getName().equals("invokeExact");
      return HandleCalls.polymorphic(scope.owner, exact, declared, type, flavor);
    }
    MethodHandle plain = handleIn(scope, call);
    MethodHandle opaque =
        Adapters.opaque(plain, Names.method(call.getOwner(), call.getName(), call.getDesc()), "");
    return named == VarHandle.class ? VarHandleCalls.of(call, plain, opaque) : opaque;
  }

  /** Returns the target of a call that depends on who makes it, or null if any target will do. */
  private static @Nullable MethodHandle forCaller(
      Scope scope,
      Handle call,
      Member method,
      Treatment treatment,
      MethodType type,
      Flavor flavor) {
    if (!method.isCallerSensitive()) {
      return treatment == Treatment.REFLECTIVE
          ? HandleCalls.withArguments(scope.owner, type, flavor)
          : null;
    }
    Supplier<MethodHandle> real = () -> fromCaller(scope, call, method);
    return switch (treatment) {
      case REFLECTIVE -> ReflectiveCalls.target(scope.owner, method, type, flavor, real);
      case UNTRACKED -> Adapters.untracked(method.name(), real.get());
      case OPAQUE -> Adapters.opaque(real.get(), method.display(), "");
      case LOADING -> {
        MethodHandle target = Adapters.harmless(method, real.get(), treatment);
        yield method.isStatic() ? target : VirtualSite.checked(target);
      }
      default -> null;
    };
  }

  /** Makes the call as the original class would, for methods that look at who calls them. */
  private static MethodHandle fromCaller(Scope scope, Handle call, Member method) {
    // JDK 17 makes a handle's call from a stand-in that is not even a nestmate of the caller, and
    // access to private members would fail. Methods that can be overridden ask for no such access.
    boolean hasOneTarget =
        method.is(Modifier.STATIC | Modifier.FINAL)
            || Modifier.isFinal(method.owner().getModifiers());
    return Runtime.version().feature() == 17 && hasOneTarget
        ? Adapters.fromNestOf(scope.owner, method)
        : handleIn(scope, call);
  }

  private static MethodHandle handleIn(Scope scope, Handle call) {
    return Jvm.erased(Constants.handle(scope, call).asFixedArity());
  }
}
