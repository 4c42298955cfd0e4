package dev.tacit.agent.linking;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.H_GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_PUTSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.HandleForms;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.jvm.Scope;
import dev.tacit.agent.models.FieldModel;
import dev.tacit.agent.twins.Flavor;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * A call, a {@code new} or a field access that reflection or a method handle names at run time. It
 * is linked as a twin's own instruction would be, and takes its operands in erased {@link Boxes}.
 * Whoever runs it has checked their types.
 */
final class Instruction {
  private static final ClassValue<Map<Flavor, Map<Object, Instruction>>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<Flavor, Map<Object, Instruction>> computeValue(Class<?> type) {
          Map<Flavor, Map<Object, Instruction>> known = new EnumMap<>(Flavor.class);
          for (Flavor flavor : Flavor.values()) {
            known.put(flavor, new ConcurrentHashMap<>());
          }
          return known;
        }
      };

  final Member member;
  final int kind;
  private final @Nullable FieldModel field;
  private final @Nullable MethodHandle call;

  private Instruction(Class<?> caller, Object name, Flavor flavor) {
    if (name instanceof Field reflected) {
      String descriptor = reflected.getType().descriptorString();
      member =
          new Member(
              reflected.getDeclaringClass(),
              reflected.getName(),
              descriptor,
              reflected.getModifiers());
      kind = member.isStatic() ? H_GETSTATIC : H_GETFIELD;
    } else if (name instanceof Executable reflected) {
      Member named = Member.of(reflected);
      kind = kindOf(named);
      int resolving = kind == H_NEWINVOKESPECIAL ? H_INVOKESPECIAL : kind;
      member = Jvm.resolve(resolving, named.owner(), named.name(), named.descriptor(), null);
    } else {
      member = HandleForms.memberOf(name);
      kind = HandleForms.kindOf(name);
    }
    field = kind <= H_PUTSTATIC ? new FieldModel(member) : null;
    call = field == null && !isPolymorphic() ? generate(caller, flavor) : null;
  }

  /**
   * Returns the instruction for a reflection object, or for what {@link HandleForms#nameOf} gave.
   */
  static Instruction of(Object name, Class<?> owner, Class<?> caller, Flavor flavor) {
    Instruction shared = in(owner, name, flavor);
    return shared.call != null && shared.member.isCallerSensitive()
        ? in(caller, name, flavor)
        : shared;
  }

  private static Instruction in(Class<?> host, Object name, Flavor flavor) {
    Map<Object, Instruction> known = Objects.requireNonNull(BY_CLASS.get(host).get(flavor));
    Instruction instruction = known.get(name);
    if (instruction == null) {
      instruction = Outside.suspended(() -> new Instruction(host, name, flavor));
      known.put(name, instruction);
    }
    return instruction;
  }

  private static int kindOf(Member method) {
    if (method.name().equals("<init>")) {
      return H_NEWINVOKESPECIAL;
    } else if (method.isStatic()) {
      return H_INVOKESTATIC;
    }
    return method.owner().isInterface() ? H_INVOKEINTERFACE : H_INVOKEVIRTUAL;
  }

  /** Tells whether it calls one of the methods that take any descriptor. It cannot be run. */
  boolean isPolymorphic() {
    return member.is(Modifier.NATIVE)
        && (member.owner() == MethodHandle.class || member.owner() == VarHandle.class);
  }

  boolean hasReceiver() {
    return !member.isStatic() && kind != H_NEWINVOKESPECIAL;
  }

  /** Initializes the class, if the instruction would. */
  void initialize() {
    if (!hasReceiver()) {
      Outside.initialize(member.owner());
    }
  }

  FieldModel field() {
    return Objects.requireNonNull(field);
  }

  /** Runs an instruction whose class has been {@linkplain #initialize initialized}. */
  @Nullable Object run(@Nullable Object[] operands, Txn tx) throws Throwable {
    if (call != null) {
      return (Object) call.invokeExact((Object) operands, (Object) tx);
    }
    Object base = member.isStatic() ? member.owner() : Objects.requireNonNull(operands[0]);
    if (kind <= H_GETSTATIC) {
      return field().get(base, tx);
    }
    field().set(base, operands[operands.length - 1], tx);
    return null;
  }

  private MethodHandle generate(Class<?> caller, Flavor flavor) {
    Type[] operands = member.operands();
    int tx = Math.max(2, Bytecode.slots(operands));
    GeneratedClass invoker =
        new GeneratedClass(
            Instruction.class, null, member.name(), "(" + OBJECT + OBJECT + ")" + OBJECT);
    MethodVisitor code = invoker.code;
    code.visitCode();
    code.visitVarInsn(ALOAD, 1);
    code.visitVarInsn(ASTORE, tx);
    code.visitVarInsn(ALOAD, 0);
    code.visitTypeInsn(CHECKCAST, "[" + OBJECT);
    boolean constructs = kind == H_NEWINVOKESPECIAL;
    if (constructs) {
      code.visitVarInsn(ALOAD, tx);
      invoker.invoke("new", ClassUses.trackingAllocator(member.owner()));
      code.visitVarInsn(ASTORE, 0);
    }
    unbox(code, operands, constructs ? 1 : 0);
    Parameters.pass(code, operands, 0);
    code.visitVarInsn(ALOAD, tx);
    Handle named =
        new Handle(
            constructs ? H_INVOKESPECIAL : kind,
            Names.internal(member.owner()),
            member.name(),
            member.descriptor(),
            member.owner().isInterface());
    invoker.invoke(
        member.name(),
        Bytecode.twinDescriptor(operands, member.result()),
        type -> CallLinker.link(new Scope(caller), named, member.owner(), member, type, flavor));
    if (constructs) {
      code.visitVarInsn(ALOAD, 0);
    } else {
      box(code, erased(member.result()));
    }
    code.visitInsn(ARETURN);
    code.visitMaxs(0, 0);
    return invoker.define(true, null);
  }

  /** Pops an array of the operands from this one on, and puts them in their locals. */
  private static void unbox(MethodVisitor code, Type[] operands, int first) {
    for (int i = first, slot = first; i < operands.length; slot += operands[i++].getSize()) {
      Type type = erased(operands[i]);
      code.visitInsn(DUP);
      code.visitIntInsn(SIPUSH, i - first);
      code.visitInsn(AALOAD);
      if (!Bytecode.isReference(type)) {
        String box = Bytecode.boxOf(type).getInternalName();
        code.visitTypeInsn(CHECKCAST, box);
        code.visitMethodInsn(INVOKEVIRTUAL, box, type.getClassName() + "Value", "()" + type, false);
      }
      code.visitVarInsn(type.getOpcode(ISTORE), slot);
    }
    code.visitInsn(POP);
  }

  private static void box(MethodVisitor code, Type type) {
    if (type.getSort() == Type.VOID) {
      code.visitInsn(ACONST_NULL);
    } else if (!Bytecode.isReference(type)) {
      Type box = Bytecode.boxOf(type);
      String valueOf = Type.getMethodDescriptor(box, type);
      code.visitMethodInsn(INVOKESTATIC, box.getInternalName(), "valueOf", valueOf, false);
    }
  }

  private static Type erased(Type type) {
    return Type.getReturnType(Bytecode.erasedDescriptor(new Type[0], type));
  }
}
