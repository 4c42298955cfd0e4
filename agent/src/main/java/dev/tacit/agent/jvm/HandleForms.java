package dev.tacit.agent.jvm;

import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.TypeDescriptor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes method handles apart. A handle is either <i>direct</i>, and stands for one instruction, or
 * has a <i>form</i>: a straight line of steps, each of which calls another handle on constants and
 * on the values of earlier steps. The first steps are the handle itself and its arguments.
 */
public final class HandleForms {
  private static final Class<?> DIRECT = internal("DirectMethodHandle");
  private static final Class<?> BOUND = internal("BoundMethodHandle");
  private static final Class<?> DELEGATING = internal("DelegatingMethodHandle");
  private static final Class<?> MEMBER_NAME = internal("MemberName");
  private static final Class<?> FORM = internal("LambdaForm");
  private static final Class<?> STEP = internal("LambdaForm$Name");
  private static final Class<?> FUNCTION = internal("LambdaForm$NamedFunction");

  private static final long MEMBER = Jvm.MACHINE.fieldOffset(DIRECT, "member");
  private static final long FORM_OF = Jvm.MACHINE.fieldOffset(MethodHandle.class, "form");
  private static final long STEPS = Jvm.MACHINE.fieldOffset(FORM, "names");
  private static final long RESULT = Jvm.MACHINE.fieldOffset(FORM, "result");
  private static final long INDEX = Jvm.MACHINE.fieldOffset(STEP, "index");
  private static final long FUNCTION_OF = Jvm.MACHINE.fieldOffset(STEP, "function");
  private static final long ARGUMENTS = Jvm.MACHINE.fieldOffset(STEP, "arguments");
  private static final long OWNER = Jvm.MACHINE.fieldOffset(MEMBER_NAME, "clazz");

  private static final MethodHandle TARGET =
      Jvm.method(FUNCTION, "resolvedHandle", MethodHandle.class);
  private static final MethodHandle NAME = Jvm.method(MEMBER_NAME, "getName", String.class);
  private static final MethodHandle TYPE = Jvm.method(MEMBER_NAME, "getType", Object.class);
  private static final MethodHandle KIND = Jvm.method(MEMBER_NAME, "getReferenceKind", byte.class);

  /** Makes the calls of a form. Narrow integers travel as {@code Integer}. */
  public interface Caller {
    @Nullable Object call(MethodHandle handle, @Nullable Object[] operands) throws Throwable;
  }

  private HandleForms() {}

  /** Returns what a direct handle names, or null for another. Equal names are one instruction. */
  public static @Nullable Object nameOf(MethodHandle handle) {
    return DIRECT.isInstance(handle) ? Jvm.MACHINE.loadRef(handle, MEMBER) : null;
  }

  public static Class<?> ownerOf(Object name) {
    return (Class<?>) load(name, OWNER);
  }

  /** Returns the kind of instruction, as a handle constant has it. */
  public static int kindOf(Object name) {
    try {
      return (byte) KIND.invokeExact(name);
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }

  public static Member memberOf(Object name) {
    String descriptor = ((TypeDescriptor) ask(TYPE, name)).descriptorString();
    return new Member(ownerOf(name), (String) ask(NAME, name), descriptor, Jvm.flagsOf(name));
  }

  /** Tells whether all that a handle does is in the steps of its form. */
  public static boolean hasSteps(MethodHandle handle) {
    return BOUND.isInstance(handle) || DELEGATING.isInstance(handle);
  }

  /** Does what a handle that {@link #hasSteps} does, with each call made by the caller. */
  public static @Nullable Object follow(
      MethodHandle handle, @Nullable Object[] operands, Caller caller) throws Throwable {
    Object form = load(handle, FORM_OF);
    Object[] steps = (Object[]) load(form, STEPS);
    @Nullable Object[] values = new Object[steps.length];
    values[0] = handle;
    System.arraycopy(operands, 0, values, 1, operands.length);
    for (int i = operands.length + 1; i < steps.length; i++) {
      @Nullable Object[] arguments = ((Object[]) load(steps[i], ARGUMENTS)).clone();
      for (int a = 0; a < arguments.length; a++) {
        Object argument = arguments[a];
        if (argument != null && argument.getClass() == STEP) {
          arguments[a] = values[(int) Jvm.MACHINE.loadBits(argument, INDEX, Address.SHORT)];
        }
      }
      values[i] = caller.call((MethodHandle) ask(TARGET, load(steps[i], FUNCTION_OF)), arguments);
    }
    int result = (int) Jvm.MACHINE.loadBits(form, RESULT, Address.INT);
    return result < 0 ? null : values[result];
  }

  private static Object ask(MethodHandle getter, Object receiver) {
    try {
      return (Object) getter.invokeExact(receiver);
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }

  private static Object load(Object base, long offset) {
    return Objects.requireNonNull(Jvm.MACHINE.loadRef(base, offset));
  }

  private static Class<?> internal(String name) {
    return Jvm.jdkClass("java.lang.invoke." + name);
  }
}
