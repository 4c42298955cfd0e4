package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Small tools for the changes that see a whole method. */
final class Code {
  private Code() {}

  static InsnList list(AbstractInsnNode... instructions) {
    InsnList list = new InsnList();
    for (AbstractInsnNode insn : instructions) {
      list.add(insn);
    }
    return list;
  }

  /** Pushes some operands and the transaction, and calls the bridge. */
  static InsnList tell(
      String event, String parameters, String result, int tx, AbstractInsnNode... operands) {
    InsnList call = list(operands);
    call.add(new VarInsnNode(ALOAD, tx));
    call.add(
        new MethodInsnNode(INVOKESTATIC, BRIDGE, event, "(" + parameters + OBJECT + ")" + result));
    return call;
  }
}
