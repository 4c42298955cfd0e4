package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.models.Factories;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;

/**
 * The few methods of Jackson, Byte Buddy, Groovy and the JDK's formats that a transaction must not
 * run as they are.
 */
final class FrameworkCalls {
  /** These only keep caches in order. Each would write to a concurrent object, so it is skipped. */
  private static final Set<String> JACKSONS_UPKEEP =
      Set.of(
          "databind.util.internal.PrivateMaxEntriesMap#afterRead",
          "core.sym.ByteQuadsCanonicalizer#mergeChild",
          "core.sym.CharsToNameCanonicalizer#mergeChild");

  private static final String JACKSON = ".jackson.";

  private FrameworkCalls() {}

  /** Returns the target for such a method, and null for any other. */
  static @Nullable MethodHandle of(Member method, Flavor flavor) {
    String owner = method.owner().getName();
    if (owner.startsWith("net.bytebuddy.renamed.")) { // where it puts a proxy of a JDK type
      return Targets.twinOrOpaque(method, flavor);
    } else if (method.name().equals("$getCallSiteArray")) { // how Groovy 3 starts a dynamic method
      return refusingGroovy(Targets.twinOrOpaque(method, flavor));
    } else if (owner.equals("jdk.internal.math.FloatingDecimal")
        && method.name().equals("getBinaryToASCIIBuffer")) {
      return unpooled(method, flavor);
    } else if (owner.startsWith("java.text.")
        && method.name().equals("format")
        && method.descriptor().contains("FieldPosition;)")) {
      return Factories.withOwnPosition(Targets.twinOrOpaque(method, flavor));
    } else if (owner.startsWith("com.fasterxml" + JACKSON) || owner.startsWith("tools" + JACKSON)) {
      String name = owner.substring(owner.indexOf(JACKSON) + JACKSON.length());
      return ofJackson(method, name + "#" + method.name(), flavor);
    }
    return null;
  }

  private static @Nullable MethodHandle ofJackson(Member method, String name, Flavor flavor) {
    if (JACKSONS_UPKEEP.contains(name)) {
      return MethodHandles.empty(typeOf(method));
    } else if (name.equals("core.util.InternCache#intern")) {
      return Adapters.harmless(method, Jvm.handleOf(method), Treatment.LOADING);
    } else if (method.name().equals("_getBufferRecycler")) {
      return unpooled(method, flavor);
    }
    return null;
  }

  /** Buffers from a pool are shared with plain code. New ones are the transaction's own. */
  private static MethodHandle unpooled(Member method, Flavor flavor) {
    Class<?> buffers = new Scope(method.owner()).load(method.result().getInternalName());
    Instruction make = Instruction.of(constructorOf(buffers), buffers, buffers, flavor);
    make.initialize();
    return BoxedCall.target(typeOf(method), (operands, tx) -> make.run(new Object[0], tx));
  }

  private static MethodType typeOf(Member method) {
    return Bytecode.erasedType(Bytecode.twinDescriptor(method.operands(), method.result()));
  }

  private static Object constructorOf(Class<?> type) {
    try {
      return type.getDeclaredConstructor();
    } catch (NoSuchMethodException e) {
      throw new LinkageError("Tacit does not know this version of " + type.getName(), e);
    }
  }

  /** Returns the target of an {@code invokedynamic} that is opaque, given the one for any such. */
  static MethodHandle ofDynamic(Handle bootstrap, String name, MethodHandle opaque) {
    boolean isGroovys = bootstrap.getOwner().startsWith("org/codehaus/groovy/");
    return isGroovys && !name.equals("cast") ? refusingGroovy(opaque) : opaque;
  }

  private static MethodHandle refusingGroovy(MethodHandle target) {
    MethodHandle refuse =
        Jvm.function(FrameworkCalls.class, "refuseGroovy", void.class, Object.class);
    return MethodHandles.foldArguments(target, target.type().parameterCount() - 1, refuse);
  }

  /** Dynamic code makes nearly all its writes in calls, so almost nothing would be undone. */
  @SuppressWarnings("UnusedMethod") // called through a handle
  private static void refuseGroovy(Object transaction) {
    Txn tx = (Txn) transaction;
    Effects effects = tx.effects();
    if (effects == null || !effects.areAccepted()) {
      throw tx.fail(
          new UnsupportedOperationException(
              "Dynamic Groovy cannot run in a transaction, since what its calls write could not be"
                  + " undone. Mark the class or the method @CompileStatic."));
    }
  }
}
