package dev.tacit.agent.linking;

import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.models.Boxes;
import dev.tacit.agent.models.Models;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code Method.invoke}, {@code Constructor.newInstance} or an accessor of {@code
 * Field}, which runs the {@link Instruction} that it names. Operands that reflection would reject
 * go to the real method, which finds the same fault before it has any effect, and words it.
 */
public final class ReflectiveCalls {
  private static final long OVERRIDE = Jvm.MACHINE.fieldOffset(AccessibleObject.class, "override");
  private static final long TRUSTED_FINAL = Jvm.MACHINE.fieldOffset(Field.class, "trustedFinal");
  private static final long ROOT = Jvm.MACHINE.fieldOffset(Constructor.class, "root");
  private static final MethodHandle CHECK_ACCESS =
      Jvm.method(
          AccessibleObject.class,
          "checkAccess",
          void.class,
          Class.class,
          Class.class,
          Class.class,
          int.class);

  private final Class<?> caller;
  private final Flavor flavor;
  private final Supplier<MethodHandle> realMethod;
  private @Nullable MethodHandle real;

  private ReflectiveCalls(Class<?> caller, Flavor flavor, Supplier<MethodHandle> realMethod) {
    this.caller = caller;
    this.flavor = flavor;
    this.realMethod = realMethod;
  }

  /** Returns the target for a call of this method, which the table calls reflective. */
  static MethodHandle target(
      Class<?> caller, Member method, MethodType type, Flavor flavor, Supplier<MethodHandle> real) {
    Jvm.MACHINE.initialize(Instruction.class); // while linking has room on the stack
    Jvm.MACHINE.initialize(Boxes.class);
    ReflectiveCalls site = new ReflectiveCalls(caller, flavor, real);
    MethodType declared = MethodType.fromMethodDescriptorString(method.descriptor(), null);
    BoxedCall call;
    if (method.owner() == Method.class) {
      call = site::invoke;
    } else if (method.owner() == Constructor.class) {
      call = site::newInstance;
    } else if (declared.returnType() == void.class) {
      call = (operands, tx) -> site.set(operands, declared.parameterType(1), tx);
    } else {
      call = (operands, tx) -> site.get(operands, declared.returnType(), tx);
    }
    return VirtualSite.checked(BoxedCall.target(type, call));
  }

  /** Calls a method in the running transaction, with no check and no wrapping of what it throws. */
  public static @Nullable Object callTwin(
      Method method, @Nullable Object receiver, Object[] arguments) throws Throwable {
    Class<?> owner = method.getDeclaringClass();
    Instruction call = Instruction.of(method, owner, owner, Flavor.LOGGED);
    @Nullable Object[] operands = operandsOf(call, receiver, arguments, method.getParameterTypes());
    Object result =
        call.run(Objects.requireNonNull(operands), Objects.requireNonNull(Txn.running()));
    return Boxes.declared(result, method.getReturnType());
  }

  private @Nullable Object invoke(@Nullable Object[] given, Txn tx) throws Throwable {
    Method method = (Method) Objects.requireNonNull(given[0]);
    given[2] = Models.readable(given[2], tx);
    Instruction call = admit(method, given[1]);
    @Nullable Object[] operands =
        call == null || call.isPolymorphic()
            ? null
            : operandsOf(call, given[1], (Object[]) given[2], method.getParameterTypes());
    return call == null || operands == null
        ? callReal(given)
        : Boxes.declared(runWrapping(call, operands, tx), method.getReturnType());
  }

  private @Nullable Object newInstance(@Nullable Object[] given, Txn tx) throws Throwable {
    Constructor<?> constructor = (Constructor<?>) Objects.requireNonNull(given[0]);
    if (Jvm.MACHINE.loadRef(constructor, ROOT) == null) {
      Irrevocability.before(
          "java.lang.reflect.Constructor.newInstance(Object[])",
          "it was made for serialization",
          tx);
      return callReal(given);
    }
    given[1] = Models.readable(given[1], tx);
    Class<?> type = constructor.getDeclaringClass();
    boolean refused = Modifier.isAbstract(type.getModifiers()) || Enum.class.isAssignableFrom(type);
    Instruction call = refused ? null : admit(constructor, null);
    @Nullable Object[] operands =
        call == null
            ? null
            : operandsOf(call, null, (Object[]) given[1], constructor.getParameterTypes());
    return call == null || operands == null ? callReal(given) : runWrapping(call, operands, tx);
  }

  private @Nullable Object get(@Nullable Object[] given, Class<?> wanted, Txn tx) throws Throwable {
    Field field = (Field) Objects.requireNonNull(given[0]);
    Instruction access = admit(field, given[1]);
    if (access == null || (wanted.isPrimitive() && !field.getType().isPrimitive())) {
      return callReal(given);
    }
    Object value = Boxes.declared(access.field().get(baseOf(access, given), tx), field.getType());
    return Boxes.fits(value, wanted) ? Boxes.erased(value, wanted) : callReal(given);
  }

  private @Nullable Object set(@Nullable Object[] given, Class<?> offered, Txn tx)
      throws Throwable {
    Field field = (Field) Objects.requireNonNull(given[0]);
    Instruction access = admit(field, given[1]);
    Object value = Boxes.declared(given[2], offered);
    if (access == null
        || (offered.isPrimitive() && !field.getType().isPrimitive())
        || !Boxes.fits(value, field.getType())
        || (access.member.is(Modifier.FINAL)
            && (!isSet(field, OVERRIDE) || isSet(field, TRUSTED_FINAL)))) {
      return callReal(given);
    }
    access.field().set(baseOf(access, given), Boxes.erased(value, field.getType()), tx);
    return null;
  }

  /** Checks access and initializes as reflection does. Returns null if the receiver is wrong. */
  private <M extends AccessibleObject & java.lang.reflect.Member> @Nullable Instruction admit(
      M member, @Nullable Object receiver) throws Throwable {
    Class<?> owner = member.getDeclaringClass();
    Class<?> target = member instanceof Constructor ? owner : null;
    if (target == null && !Modifier.isStatic(member.getModifiers())) {
      if (receiver == null || !owner.isInstance(receiver)) {
        return null;
      }
      target = receiver.getClass();
    }
    if (!isSet(member, OVERRIDE)) {
      CHECK_ACCESS.invokeExact(
          (Object) member, (Object) caller, (Object) owner, (Object) target, member.getModifiers());
    }
    Instruction instruction = Instruction.of(member, owner, caller, flavor);
    instruction.initialize();
    return instruction;
  }

  /** Returns null if the arguments do not fit. */
  private static @Nullable Object @Nullable [] operandsOf(
      Instruction call,
      @Nullable Object receiver,
      @Nullable Object @Nullable [] arguments,
      Class<?>[] types) {
    @Nullable Object[] given = arguments == null ? new Object[0] : arguments;
    if (given.length != types.length) {
      return null;
    }
    int first = call.hasReceiver() ? 1 : 0;
    @Nullable Object[] operands = new Object[first + types.length];
    Arrays.fill(operands, 0, first, receiver);
    for (int i = 0; i < types.length; i++) {
      Object argument = given[i];
      if (!Boxes.fits(argument, types[i])) {
        return null;
      }
      operands[first + i] = Boxes.erased(argument, types[i]);
    }
    return operands;
  }

  private static @Nullable Object runWrapping(Instruction call, @Nullable Object[] operands, Txn tx)
      throws InvocationTargetException {
    try {
      return call.run(operands, tx);
    } catch (Throwable thrown) {
      tx.caught(thrown); // An abort goes on as it is.
      InvocationTargetException wrapped = new InvocationTargetException(thrown);
      Barriers.adopt(tx, wrapped);
      throw wrapped;
    }
  }

  private @Nullable Object callReal(@Nullable Object[] given) throws Throwable {
    MethodHandle method = real;
    if (method == null) {
      method = Outside.suspended(realMethod);
      real = method;
    }
    return method.invokeWithArguments(given);
  }

  private static Object baseOf(Instruction access, @Nullable Object[] given) {
    return access.hasReceiver() ? Objects.requireNonNull(given[1]) : access.member.owner();
  }

  private static boolean isSet(Object base, long flag) {
    return Jvm.MACHINE.loadBits(base, flag, Address.BYTE) != 0;
  }
}
