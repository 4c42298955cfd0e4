package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.classes.ClassFile;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Makes an immutable object that a twin helps to build look finished to plain code. */
final class Immutables {
  private Immutables() {}

  /** Ends a constructor with the fence that the JVM gives a real one, for its final fields. */
  static void freezeFinalFields(Class<?> owner, MethodNode method) {
    if (!method.name.equals("<init>") || !ClassFile.of(owner).declaresFinalInstanceField()) {
      return;
    }
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (insn.getOpcode() == RETURN) {
        method.instructions.insertBefore(
            insn, new MethodInsnNode(INVOKESTATIC, BRIDGE, "freeze", "()V"));
      }
    }
  }

  /** Has the arrays that {@link Values#holdsOwnArray} names written in place. */
  static void adoptOwnArrays(MethodNode method, int tx) {
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (insn instanceof FieldInsnNode field
          && field.getOpcode() == GETFIELD
          && Values.holdsOwnArray(field.owner, field.name)) {
        InsnList adoption = new InsnList();
        adoption.add(new VarInsnNode(ALOAD, tx));
        adoption.add(
            new MethodInsnNode(
                INVOKESTATIC, BRIDGE, "adopt", "(" + OBJECT + OBJECT + ")" + OBJECT));
        method.instructions.insert(insn, adoption);
      }
    }
  }
}
