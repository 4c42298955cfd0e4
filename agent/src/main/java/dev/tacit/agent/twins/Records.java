package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Unsupported;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Writes out a record's {@code equals}, {@code hashCode} and {@code toString} as ordinary code, so
 * that the calls they make on its components can be twinned.
 */
final class Records {
  private final MethodNode code = new MethodNode();
  private final List<Handle> components = new ArrayList<>();
  private final int self;

  private Records(InvokeDynamicInsnNode call, int firstFreeLocal) {
    self = firstFreeLocal;
    for (int i = 2; i < call.bsmArgs.length; i++) {
      Handle getter = (Handle) call.bsmArgs[i];
      if (getter.getTag() != H_GETFIELD) {
        throw new Unsupported("it reads a record's component through a method handle");
      }
      components.add(getter);
    }
  }

  static void expand(Class<?> owner, MethodNode method) {
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (insn instanceof InvokeDynamicInsnNode call
          && call.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")) {
        Records expansion = new Records(call, method.maxLocals);
        method.maxLocals += 2;
        switch (call.name) {
          case "equals" -> expansion.writeEquals((Type) call.bsmArgs[0]);
          case "hashCode" -> expansion.writeHashCode();
          default -> expansion.writeToString(owner.getSimpleName(), (String) call.bsmArgs[1]);
        }
        method.instructions.insert(insn, expansion.code.instructions);
        method.instructions.remove(insn);
      }
    }
  }

  private void writeEquals(Type recordType) {
    int other = self + 1;
    Label equal = new Label();
    Label unequal = new Label();
    Label end = new Label();
    code.visitVarInsn(ASTORE, other);
    code.visitVarInsn(ASTORE, self);
    code.visitVarInsn(ALOAD, self);
    code.visitVarInsn(ALOAD, other);
    code.visitJumpInsn(IF_ACMPEQ, equal);
    code.visitVarInsn(ALOAD, other);
    code.visitTypeInsn(INSTANCEOF, recordType.getInternalName());
    code.visitJumpInsn(IFEQ, unequal);
    for (Handle component : components) {
      Type type = push(component, self);
      push(component, other);
      if (Bytecode.isReference(type)) {
        call("java/util/Objects", "equals", "(" + OBJECT + OBJECT + ")Z");
        code.visitJumpInsn(IFEQ, unequal);
      } else {
        call(Bytecode.boxOf(type).getInternalName(), "compare", "(" + type + type + ")I");
        code.visitJumpInsn(IFNE, unequal);
      }
    }
    code.visitLabel(equal);
    code.visitInsn(ICONST_1);
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(unequal);
    code.visitInsn(ICONST_0);
    code.visitLabel(end);
  }

  private void writeHashCode() {
    code.visitVarInsn(ASTORE, self);
    code.visitInsn(ICONST_0);
    for (Handle component : components) {
      code.visitIntInsn(BIPUSH, 31);
      code.visitInsn(IMUL);
      Type type = push(component, self);
      if (Bytecode.isReference(type)) {
        call("java/util/Objects", "hashCode", "(" + OBJECT + ")I");
      } else {
        call(Bytecode.boxOf(type).getInternalName(), "hashCode", "(" + type + ")I");
      }
      code.visitInsn(IADD);
    }
  }

  private void writeToString(String recordName, String componentNames) {
    String[] names = componentNames.split(";", -1);
    StringJoiner recipe = new StringJoiner(", ", recordName + "[", "]");
    StringBuilder descriptor = new StringBuilder("(");
    code.visitVarInsn(ASTORE, self);
    for (int i = 0; i < components.size(); i++) {
      descriptor.append(push(components.get(i), self));
      recipe.add(names[i] + "=" + Concatenation.ARGUMENT);
    }
    descriptor.append(")Ljava/lang/String;");
    code.visitInvokeDynamicInsn(
        "concat", descriptor.toString(), Concatenation.WITH_RECIPE, recipe.toString());
  }

  private Type push(Handle component, int record) {
    code.visitVarInsn(ALOAD, record);
    code.visitFieldInsn(GETFIELD, component.getOwner(), component.getName(), component.getDesc());
    return Type.getType(component.getDesc());
  }

  private void call(String owner, String name, String descriptor) {
    code.visitMethodInsn(INVOKESTATIC, owner, name, descriptor, false);
  }
}
