package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Concurrency;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.models.Substitutes;
import dev.tacit.agent.twins.Flavor;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.function.Supplier;

/** Makes the targets of calls on concurrent objects, by the rules of {@link Concurrency}. */
final class ConcurrentCalls {
  private static final String MAP = "java.util.concurrent.ConcurrentHashMap";

  private ConcurrentCalls() {}

  static MethodHandle of(Member method, Flavor flavor) {
    Supplier<MethodHandle> twin = () -> Targets.twinOrOpaque(method, flavor);
    Supplier<MethodHandle> opaque = () -> Targets.opaque(method);
    return switch (Concurrency.useOf(method)) {
      case INTERNAL -> searchesTree(method) ? searchOfList(method, flavor) : twin.get();
      case READS -> Adapters.reading(method, twin.get());
      case LOOKS -> ifOwn(method, twin, () -> Adapters.looking(method));
      case WALKS -> ifOwn(method, twin, () -> Targets.twin(Substitutes.of(method), flavor));
      case STEPS ->
          ifOwn(
              method,
              twin,
              () ->
                  Adapters.choice(
                      method,
                      Concurrency.class,
                      "isMadeInBlock",
                      () -> Adapters.looking(method),
                      opaque));
      case AWAITS ->
          Adapters.choice(
              method,
              Concurrency.class,
              "isDone",
              () -> Adapters.reading(method, twin.get()),
              opaque);
      case HANDS_OFF -> opaque.get();
      case WRITES ->
          ifOwn(
              method,
              twin,
              method.name().equals("computeIfAbsent")
                  ? () -> getOrCompute(method, flavor)
                  : opaque);
    };
  }

  /** A {@code computeIfAbsent} that finds its key only reads. */
  private static MethodHandle getOrCompute(Member method, Flavor flavor) {
    String descriptor = "(" + Bytecode.OBJECT + ")" + Bytecode.OBJECT;
    MethodHandle get =
        Targets.of(new Member(method.owner(), "get", descriptor, Modifier.PUBLIC), false, flavor);
    MethodHandle compute = Targets.opaque(method);
    return BoxedCall.target(
        compute.type(),
        (operands, tx) -> {
          Object found =
              operands[2] == null
                  ? null
                  : (Object) get.invokeExact(operands[0], operands[1], (Object) tx);
          return found != null
              ? found
              : (Object) compute.invokeExact(operands[0], operands[1], operands[2], (Object) tx);
        });
  }

  private static MethodHandle ifOwn(
      Member method, Supplier<MethodHandle> own, Supplier<MethodHandle> shared) {
    boolean isLock = method.owner().getPackageName().endsWith(".locks");
    return Adapters.choice(method, Concurrency.class, isLock ? "isOwnLock" : "isOwn", own, shared);
  }

  /** Tells whether a call in a twin is one of the atomic operations that its class is built on. */
  static boolean isAtomicOperation(Class<?> caller, Class<?> named, String descriptor) {
    return (named == VarHandle.class || named.getName().equals("jdk.internal.misc.Unsafe"))
        && !descriptor.startsWith("()")
        && Concurrency.isConcurrent(caller);
  }

  private static boolean searchesTree(Member method) {
    return method.name().equals("find") && method.owner().getName().equals(MAP + "$TreeBin");
  }

  /** A search of a bin's tree holds a read lock, which an abort would leave held. */
  private static MethodHandle searchOfList(Member find, Flavor flavor) {
    Member ofNode = new Member(find.owner().getSuperclass(), find.name(), find.descriptor(), 0);
    long offset = Jvm.MACHINE.fieldOffset(find.owner(), "first");
    MethodHandle first =
        Jvm.function(ConcurrentCalls.class, "firstNode", Object.class, long.class, Object.class);
    return MethodHandles.filterArguments(
        Targets.twin(ofNode, flavor), 0, MethodHandles.insertArguments(first, 0, offset));
  }

  /** A bin is itself a node, which matches no key. */
  @SuppressWarnings("UnusedMethod") // called through a handle
  private static Object firstNode(long offset, Object bin) {
    return Objects.requireNonNullElse(Jvm.MACHINE.loadRef(bin, offset), bin);
  }
}
