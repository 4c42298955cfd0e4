package dev.tacit.agent.linking;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.MethodSelection;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls a method that is known only at run time. */
public final class ReflectiveCalls {
  private ReflectiveCalls() {}

  /** Does what {@code Method.invoke} does, but in the running transaction. */
  public static @Nullable Object callTwin(
      Method method, @Nullable Object receiver, Object[] arguments) throws Throwable {
    MethodHandle twin = Outside.suspended(() -> twinOf(method, receiver));
    List<@Nullable Object> operands = new ArrayList<>(Arrays.asList(arguments));
    MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    if (receiver != null) {
      operands.add(0, receiver);
      type = type.insertParameterTypes(0, Object.class);
    }
    if (Parameters.areWide(Member.of(method).operands())) {
      List<@Nullable Object> rest = operands.subList(1, operands.size());
      Object[] packed = rest.toArray();
      for (int i = 0; i < packed.length; i++) {
        Class<?> declared = type.parameterType(i + 1);
        packed[i] = declared.isPrimitive() ? erase(packed[i], declared) : packed[i];
      }
      rest.clear();
      operands.add(packed);
      type = MethodType.methodType(type.returnType(), type.parameterType(0), Object.class);
    }
    operands.add(Objects.requireNonNull(Txn.running()));
    type = type.appendParameterTypes(Object.class).erase();
    return MethodHandles.explicitCastArguments(twin, type).invokeWithArguments(operands);
  }

  private static Object erase(Object box, Class<?> primitive) throws Throwable {
    MethodType erased = Bytecode.erasedType("()" + primitive.descriptorString());
    return MethodHandles.explicitCastArguments(MethodHandles.constant(primitive, box), erased)
        .invoke();
  }

  private static MethodHandle twinOf(Method method, @Nullable Object receiver) {
    Member named = Member.of(method);
    return Targets.of(
        receiver == null
            ? named
            : MethodSelection.select(named.owner(), named, receiver.getClass()),
        false,
        Flavor.LOGGED);
  }
}
