package dev.tacit.agent.linking;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.models.RangeModels;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/**
 * A call of a {@code VarHandle}. It is opaque, unless it reaches a field or an element of the
 * attempt's own, or only gets or sets a number that lies in a byte array.
 */
final class VarHandleCalls {
  private static final MethodHandle VIEWS_BYTES =
      Jvm.function(VarHandleCalls.class, "viewsBytes", boolean.class, Object.class);
  private static final MethodHandle REACHES_OWN =
      Jvm.function(
          VarHandleCalls.class,
          "reachesOwn",
          boolean.class,
          String.class,
          Object.class,
          Object.class,
          Object.class);

  private VarHandleCalls() {}

  /** Returns the target, given the call as plain code makes it and as an opaque one. */
  static MethodHandle of(Handle call, MethodHandle plain, MethodHandle opaque) {
    Type[] given = Type.getArgumentTypes(call.getDesc());
    MethodType type = opaque.type();
    int count = plain.type().parameterCount();
    boolean onArray = given.length > 0 && given[0].getSort() == Type.ARRAY;
    if (given.length == 0
        || !Bytecode.isReference(given[0])
        || (onArray && (given.length < 2 || !given[1].equals(Type.INT_TYPE)))
        || Parameters.areWide(Bytecode.operands(call.getDesc(), true))) {
      return opaque;
    }
    MethodHandle isOwn =
        MethodHandles.dropArguments(
            REACHES_OWN.bindTo(onArray ? "s$Array" : "s$FieldInstance"),
            2,
            type.parameterList().subList(2, count));
    MethodHandle target = MethodHandles.guardWithTest(isOwn, Adapters.atomic(plain, call), opaque);
    if (call.getDesc().startsWith("([BI")
        && (call.getName().equals("get") || call.getName().equals("set"))) {
      MethodHandle spread = plain.asType(plain.type().generic()).asSpreader(Object[].class, count);
      Jvm.MACHINE.initialize(RangeModels.class); // while linking has room on the stack
      BoxedCall view = (operands, tx) -> RangeModels.throughView(spread, operands, tx);
      return MethodHandles.guardWithTest(VIEWS_BYTES, BoxedCall.target(type, view), target);
    }
    return target;
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static boolean viewsBytes(@Nullable Object handle) {
    return handle != null && handle.getClass().getName().contains("ByteArrayAs");
  }

  /** A handle's class is named for what it reaches, as {@code VarHandleInts$Array} is. */
  @SuppressWarnings("UnusedMethod") // called through a handle
  private static boolean reachesOwn(
      String kind, @Nullable Object handle, @Nullable Object base, Object tx) {
    return handle != null
        && base != null
        && ((Txn) tx).fresh.birthOf(base) != FreshObjects.SHARED
        && handle.getClass().getName().contains(kind)
        && !viewsBytes(handle);
  }
}
