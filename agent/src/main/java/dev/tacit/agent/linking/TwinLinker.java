package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.agent.twins.Linker;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Handle;

/** Sends each instruction of a twin to the class that links its kind. */
record TwinLinker(Flavor flavor) implements Linker {
  @Override
  public Linker logged() {
    return new TwinLinker(Flavor.LOGGED);
  }

  @Override
  public CallSite call(Scope scope, Handle call, MethodType type) {
    return CallLinker.link(scope, call, type, flavor);
  }

  @Override
  public CallSite body(Class<?> owner, String name, String descriptor, boolean direct) {
    return CallLinker.linkBody(
        owner,
        name,
        descriptor,
        flavor == Flavor.SNAPSHOT ? flavor : Flavor.ofBody(owner, name, direct));
  }

  @Override
  public CallSite dynamicCall(
      Scope scope, String name, String descriptor, Handle bootstrap, Object[] arguments) {
    MethodHandle plain = Constants.link(scope, name, descriptor, bootstrap, arguments);
    if (Boundary.isHarmlessBootstrap(bootstrap)) {
      return new ConstantCallSite(plain);
    }
    String call = "invokedynamic " + name + " of " + bootstrap.getOwner().replace('/', '.');
    MethodHandle opaque = Adapters.opaque(plain, call, "its bootstrap method is unknown");
    return new ConstantCallSite(FrameworkCalls.ofDynamic(bootstrap, name, opaque));
  }

  @Override
  public CallSite constant(Scope scope, Object constant, MethodType type) {
    MethodHandle value = MethodHandles.constant(Object.class, Constants.resolve(scope, constant));
    return new ConstantCallSite(MethodHandles.explicitCastArguments(value, type));
  }

  @Override
  public CallSite staticBase(Scope scope, Member field, MethodType type) {
    return ClassUses.staticBase(scope, field, type);
  }

  @Override
  public CallSite allocation(Scope scope, Class<?> created, MethodType type) {
    return ClassUses.allocation(scope, created, type);
  }
}
