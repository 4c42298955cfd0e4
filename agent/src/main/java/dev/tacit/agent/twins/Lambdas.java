package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Member;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rebuilds the method of a lambda's class, which is hidden and has no bytecode to read. Like the
 * original it loads the captured values, converts the arguments, calls the implementation and
 * converts the result. It is then twinned like any other.
 */
final class Lambdas {

  private static final Type NUMBER = Type.getType(Number.class);
  private static final List<Type> PRIMITIVES = List.of(Type.getArgumentTypes("(ZCBSIFJD)V"));

  private final GeneratorAdapter code;

  private Lambdas(MethodNode method) {
    code = new GeneratorAdapter(method, method.access, method.name, method.desc);
  }

  static MethodNode rebuild(Member method) {
    List<Field> captures = new ArrayList<>();
    for (Field field : method.owner().getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        captures.add(field);
      }
    }
    MethodNode rebuilt = new MethodNode(ACC_PUBLIC, method.name(), method.descriptor(), null, null);
    rebuilt.maxLocals = Bytecode.slots(method.operands());
    new Lambdas(rebuilt).forward(method, captures, new LambdaOrigin(method, captures.size()));
    return rebuilt;
  }

  private void forward(Member method, List<Field> captures, LambdaOrigin origin) {
    Handle target = origin.implementation();
    Type owner = Type.getObjectType(target.getOwner());
    boolean constructs = target.getTag() == H_NEWINVOKESPECIAL;
    boolean hasReceiver = !constructs && target.getTag() != H_INVOKESTATIC;
    Type[] parameters = Bytecode.operands(target.getDesc(), hasReceiver);
    if (hasReceiver) {
      parameters[0] = owner;
    }
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    }
    for (Field capture : captures) {
      code.loadThis();
      Type lambda = Type.getObjectType(Names.internal(method.owner()));
      code.getField(lambda, capture.getName(), Type.getType(capture.getType()));
    }
    Type[] arguments = Type.getArgumentTypes(method.descriptor());
    Type[] declared = origin.declaredParameters();
    for (int i = 0; i < arguments.length; i++) {
      code.loadArg(i);
      if (!declared[i].equals(arguments[i])) {
        Bytecode.cast(code, declared[i]);
      }
      Type known = Bytecode.isReference(arguments[i]) ? declared[i] : arguments[i];
      convert(known, parameters[captures.size() + i]);
    }
    code.visitMethodInsn(
        opcodeOf(target),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    if (method.result().getSort() != Type.VOID) {
      convert(constructs ? owner : Type.getReturnType(target.getDesc()), method.result());
    }
    code.returnValue();
  }

  private static int opcodeOf(Handle target) {
    return switch (target.getTag()) {
      case H_INVOKESTATIC -> INVOKESTATIC;
      case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
      case H_INVOKEINTERFACE -> INVOKEINTERFACE;
      default -> INVOKESPECIAL;
    };
  }

  /** Converts the top of the stack by the rules of {@code LambdaMetafactory}. */
  private void convert(Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (Bytecode.isReference(from) && Bytecode.isReference(to)) {
      Bytecode.cast(code, to);
    } else if (Bytecode.isReference(from)) {
      Type boxed = primitiveIn(from);
      if (boxed == null) {
        boolean isNumber = to.getSort() != Type.CHAR && to.getSort() != Type.BOOLEAN;
        unbox(isNumber ? NUMBER : Bytecode.boxOf(to), to);
      } else {
        unbox(from, boxed);
        code.cast(boxed, to);
      }
    } else if (Bytecode.isReference(to)) {
      Type boxed = primitiveIn(to);
      code.cast(from, boxed == null ? from : boxed);
      code.valueOf(boxed == null ? from : boxed);
    } else {
      code.cast(from, to);
    }
  }

  private void unbox(Type box, Type primitive) {
    Bytecode.cast(code, box);
    String name = primitive.getClassName() + "Value";
    code.visitMethodInsn(INVOKEVIRTUAL, box.getInternalName(), name, "()" + primitive, false);
  }

  /** Returns the primitive type that this class boxes, or null. */
  static @Nullable Type primitiveIn(Type box) {
    for (Type primitive : PRIMITIVES) {
      if (Bytecode.boxOf(primitive).equals(box)) {
        return primitive;
      }
    }
    return null;
  }
}
