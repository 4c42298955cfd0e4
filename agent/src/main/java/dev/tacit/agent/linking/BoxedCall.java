package dev.tacit.agent.linking;

import dev.tacit.agent.jvm.Jvm;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** A call in a twin that Java code carries out, on operands and a result in erased boxes. */
interface BoxedCall {
  @Nullable Object call(@Nullable Object[] operands, Txn tx) throws Throwable;

  /** Returns a handle of a twin's type, which must not be a wide one. */
  static MethodHandle target(MethodType type, BoxedCall call) {
    return Jvm.method(BoxedCall.class, "call", Object.class, Object[].class, Txn.class)
        .bindTo(call)
        .asType(MethodType.methodType(Object.class, Object[].class, Object.class))
        .asCollector(0, Object[].class, type.parameterCount() - 1)
        .asType(type);
  }
}
