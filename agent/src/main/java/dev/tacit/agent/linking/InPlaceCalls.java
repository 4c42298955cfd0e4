package dev.tacit.agent.linking;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.Treatment;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.debug.InPlace;
import dev.tacit.agent.debug.Operation;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.libraries.Side;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.agent.twins.Twins;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Links the calls to and from a method that serves as its own twin. They are made of method handles
 * alone, since a debugger steps through those, and would stop in an adapter on its way back.
 */
public final class InPlaceCalls {
  private static final MethodHandle ENTER =
      find("enter", Visit.class, String.class, Object.class, Object.class);
  private static final MethodHandle GO_OUT = find("goOut", Visit.class, Object.class);
  private static final MethodHandle LEAVE = find("leave", void.class, Throwable.class, Visit.class);

  private static final MethodHandle ENTER_OWN =
      Jvm.function(Outside.BRIDGE, "enterOwn", int.class, Object.class);
  private static final MethodHandle CROSS_BACK =
      Jvm.function(Outside.BRIDGE, "leave", void.class, int.class, Object.class);
  private static final MethodHandle BEFORE_MONITOR =
      Jvm.function(
          Outside.BRIDGE, "beforeMonitor", void.class, Object.class, boolean.class, Object.class);
  private static final MethodHandle BEFORE_RELEASE =
      Jvm.function(Outside.BRIDGE, "beforeRelease", void.class, boolean.class, Object.class);

  /** What the end of a call has to put back. */
  private record Visit(InPlace.@Nullable Call outer, Object tx, int crossing, boolean hasMonitor) {}

  private InPlaceCalls() {}

  /** Returns the method itself with the type of its twin, or null if it cannot serve as that. */
  static @Nullable MethodHandle to(Member method) {
    if (!canServe(method)) {
      return null;
    }
    MethodHandle plain = Jvm.handleOf(method);
    List<Class<?>> operands = plain.type().parameterList();
    MethodHandle enter = ENTER.bindTo(method.name());
    if (method.is(Modifier.SYNCHRONIZED) && !method.isStatic()) {
      enter = MethodHandles.dropArguments(enter, 1, operands.subList(1, operands.size()));
    } else {
      enter =
          MethodHandles.dropArguments(
              enter.bindTo(method.is(Modifier.SYNCHRONIZED) ? method.owner() : null), 0, operands);
    }
    return around(enter, MethodHandles.dropArguments(plain, operands.size(), Object.class));
  }

  /** Acts as {@link #to}, for the method that holds the body of an {@code @Atomic} one. */
  static @Nullable MethodHandle toBody(Class<?> owner, String name, String descriptor) {
    return to(
        new Member(
            owner,
            name,
            descriptor,
            ClassFile.of(owner).method(name, descriptor).access & ACC_STATIC));
  }

  /** Links an instruction of such a method. */
  public static CallSite from(Class<?> owner, MethodType type, Object[] constants) {
    return Outside.suspended(
        () -> {
          MethodHandle target = targetOf(new Scope(owner), Operation.of(constants), type);
          return new ConstantCallSite(around(onlyTransaction(GO_OUT, type), target));
        });
  }

  private static MethodHandle targetOf(Scope scope, Operation operation, MethodType type) {
    int opcode = operation.opcode();
    if (opcode < INVOKEVIRTUAL || opcode > INVOKEINTERFACE) {
      String descriptor =
          type.dropParameterTypes(type.parameterCount() - 1, type.parameterCount())
              .toMethodDescriptorString();
      return Twins.ofFragment(
          scope.owner, () -> operation.alone(descriptor), new TwinLinker(Flavor.DIRECT));
    }
    Handle call =
        new Handle(
            Bytecode.handleKind(opcode),
            operation.owner(),
            operation.name(),
            operation.descriptor(),
            operation.inInterface());
    if (!operation.constructs()) {
      return CallLinker.link(scope, call, type, Flavor.DIRECT).dynamicInvoker();
    }
    MethodType withObject = type.insertParameterTypes(0, Object.class);
    MethodHandle constructor =
        CallLinker.link(scope, call, withObject.changeReturnType(void.class), Flavor.DIRECT)
            .dynamicInvoker();
    MethodHandle allocator =
        ClassUses.allocation(scope, scope.load(operation.owner()), MethodType.genericMethodType(1))
            .dynamicInvoker();
    MethodHandle object =
        MethodHandles.dropArguments(MethodHandles.identity(Object.class), 1, type.parameterList());
    return MethodHandles.foldArguments(
        MethodHandles.foldArguments(object, constructor), onlyTransaction(allocator, type));
  }

  private static MethodHandle onlyTransaction(MethodHandle handle, MethodType type) {
    return MethodHandles.dropArguments(
        handle, 0, type.parameterList().subList(0, type.parameterCount() - 1));
  }

  private static MethodHandle around(MethodHandle start, MethodHandle target) {
    Class<?> result = target.type().returnType();
    MethodHandle end = LEAVE;
    if (result != void.class) {
      MethodHandle same =
          MethodHandles.dropArguments(MethodHandles.identity(result), 1, Visit.class);
      end =
          MethodHandles.foldArguments(
              MethodHandles.dropArguments(same, 0, Throwable.class),
              MethodHandles.dropArguments(LEAVE, 1, result));
    }
    return MethodHandles.foldArguments(
        MethodHandles.tryFinally(MethodHandles.dropArguments(target, 0, Visit.class), end), start);
  }

  private static boolean canServe(Member method) {
    if (!InPlace.has(method)) {
      return false;
    }
    if (method.name().startsWith(Names.BODY_PREFIX)) {
      Side.noteUser(method.owner());
    }
    Scope scope = new Scope(method.owner());
    MethodNode code = ClassFile.of(method.owner()).method(method.name(), method.descriptor());
    int created = 0;
    try {
      for (AbstractInsnNode insn : code.instructions) {
        created += insn.getOpcode() == Opcodes.NEW ? 1 : 0;
        if (insn instanceof FieldInsnNode field) {
          if (!canAccess(scope, field)) {
            return false;
          }
        } else if (insn instanceof MethodInsnNode call) {
          checkCast(scope, Type.getReturnType(call.desc));
          boolean chains = call.name.equals("<init>") && created-- <= 0;
          created = Math.max(0, created);
          if (call.owner.startsWith("org/mockito/internal/")
              || (chains && !canChainTo(scope, call))) {
            return false;
          }
        }
      }
    } catch (LinkageError twinNeedsNoCast) {
      return false;
    }
    return Side.of(method.owner()) == Side.OWN;
  }

  /** The method loads plainly all but its own class's volatile fields, which may be held back. */
  private static boolean canAccess(Scope scope, FieldInsnNode insn) {
    boolean reads = insn.getOpcode() == GETFIELD || insn.getOpcode() == GETSTATIC;
    Member field = scope.field(insn.getOpcode(), insn.owner, insn.name, insn.desc);
    if (!reads || !field.is(Modifier.VOLATILE)) {
      return true;
    }
    checkCast(scope, Type.getType(insn.desc));
    return field.owner() == scope.owner && insn.owner.equals(Names.internal(scope.owner));
  }

  /** The method casts what its instructions yield, which the original need not be allowed to. */
  private static void checkCast(Scope scope, Type type) {
    if (Bytecode.isReference(type)) {
      scope.load(type.getInternalName());
    }
  }

  /** A constructor calls its superclass's, or another of its own, as plain code does. */
  private static boolean canChainTo(Scope scope, MethodInsnNode call) {
    Class<?> type = scope.load(call.owner);
    Member constructor = new Member(type, call.name, call.desc, 0);
    return type == Object.class
        || type == Record.class
        || (canServe(constructor) && Boundary.of(constructor) == Treatment.TWIN);
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static Visit enter(String method, @Nullable Object monitor, Object tx) throws Throwable {
    int crossing = (int) ENTER_OWN.invokeExact(tx);
    try {
      BEFORE_MONITOR.invokeExact(monitor, false, tx);
    } catch (Throwable thrown) {
      CROSS_BACK.invokeExact(crossing, tx);
      throw thrown;
    }
    return new Visit(InPlace.exchange(new InPlace.Call(method, tx)), tx, crossing, monitor != null);
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static Visit goOut(Object tx) {
    return new Visit(InPlace.exchange(null), tx, 0, false);
  }

  @SuppressWarnings("UnusedMethod") // called through a handle
  private static void leave(@Nullable Throwable thrown, Visit visit) throws Throwable {
    InPlace.exchange(visit.outer);
    try {
      if (visit.hasMonitor && thrown != null) {
        BEFORE_RELEASE.invokeExact(true, visit.tx);
      }
    } finally {
      CROSS_BACK.invokeExact(visit.crossing, visit.tx);
    }
  }

  private static MethodHandle find(String name, Class<?> result, Class<?>... parameters) {
    try {
      return MethodHandles.lookup()
          .findStatic(InPlaceCalls.class, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
