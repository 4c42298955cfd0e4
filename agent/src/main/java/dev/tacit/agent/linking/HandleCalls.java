package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.jvm.HandleForms;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.models.Models;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of a method handle. A direct handle runs its {@link Instruction}. A handle that adapts
 * or combines others is followed step by step down to direct ones, and those that the JDK uses for
 * its own plumbing are judged by the table like any other call.
 */
final class HandleCalls {
  /** Up to here, a call fits the JVM's 255 slots whatever its types. */
  static final int MOST_ARGUMENTS = 120;

  private static final String OPAQUE = "java.lang.invoke.MethodHandle.invoke(Object[])";

  private final Class<?> caller;
  private final Flavor flavor;

  private HandleCalls(Class<?> caller, Flavor flavor) {
    this.caller = caller;
    this.flavor = flavor;
    Jvm.MACHINE.initialize(HandleForms.class); // while linking has room on the stack
    Jvm.MACHINE.initialize(Instruction.class);
  }

  /** Returns the target for {@code invoke} or {@code invokeExact} with these declared types. */
  static MethodHandle polymorphic(
      Class<?> caller, boolean exact, MethodType declared, MethodType type, Flavor flavor) {
    HandleCalls site = new HandleCalls(caller, flavor);
    MethodHandle check = MethodHandles.exactInvoker(declared);
    BoxedCall call =
        (operands, tx) -> {
          MethodHandle handle = (MethodHandle) Objects.requireNonNull(operands[0]);
          if (exact && !handle.type().equals(declared)) {
            return Jvm.erased(check).invokeWithArguments(operands); // which words the exception
          }
          return site.call(handle.asType(declared), rest(operands), tx);
        };
    return VirtualSite.checked(BoxedCall.target(type, call));
  }

  /** Returns the target for {@code invokeWithArguments} of an array. */
  static MethodHandle withArguments(Class<?> caller, MethodType type, Flavor flavor) {
    HandleCalls site = new HandleCalls(caller, flavor);
    BoxedCall call =
        (operands, tx) -> {
          MethodHandle handle = (MethodHandle) Objects.requireNonNull(operands[0]);
          Object[] given = (Object[]) Models.readable(operands[1], tx);
          Object[] arguments = given == null ? new Object[0] : given;
          if (arguments.length > MOST_ARGUMENTS) {
            Irrevocability.before(OPAQUE, "it has too many arguments", tx);
            return handle.invokeWithArguments(arguments);
          }
          return site.call(
              handle.asType(MethodType.genericMethodType(arguments.length)), arguments, tx);
        };
    return VirtualSite.checked(BoxedCall.target(type, call));
  }

  private @Nullable Object call(MethodHandle handle, @Nullable Object[] operands, Txn tx)
      throws Throwable {
    Object name = HandleForms.nameOf(handle);
    if (name == null) {
      return HandleForms.hasSteps(handle)
          ? HandleForms.follow(handle, operands, (next, arguments) -> call(next, arguments, tx))
          : callPlain(handle, operands, tx);
    }
    Class<?> owner = HandleForms.ownerOf(name);
    Instruction instruction = Instruction.of(name, owner, caller, flavor);
    if (instruction.isPolymorphic()) {
      return instruction.member.name().equals("invokeBasic")
          ? call((MethodHandle) Objects.requireNonNull(operands[0]), rest(operands), tx)
          : callPlain(handle, operands, tx);
    }
    if (instruction.hasReceiver() && !owner.isInstance(operands[0])) {
      return Jvm.erased(handle).invokeWithArguments(operands); // which throws
    }
    instruction.initialize();
    return instruction.run(operands, tx);
  }

  private static @Nullable Object callPlain(
      MethodHandle handle, @Nullable Object[] operands, Txn tx) throws Throwable {
    Irrevocability.before(OPAQUE, "the handle does not lead to Java code", tx);
    Object result = Jvm.erased(handle).invokeWithArguments(operands);
    tx.checkAlive();
    return result;
  }

  private static @Nullable Object[] rest(@Nullable Object[] operands) {
    return Arrays.copyOfRange(operands, 1, operands.length);
  }
}
