package dev.tacit.agent.bytecode;

import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.List;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Builds a list of instructions. */
public final class Emitter {
  public final InsnList insns = new InsnList();

  public Emitter add(AbstractInsnNode insn) {
    insns.add(insn);
    return this;
  }

  public Emitter op(int opcode) {
    return add(new InsnNode(opcode));
  }

  public Emitter local(int opcode, int slot) {
    return add(new VarInsnNode(opcode, slot));
  }

  public Emitter jump(int opcode, LabelNode target) {
    return add(new JumpInsnNode(opcode, target));
  }

  public Emitter push(int value) {
    return value >= -1 && value <= 5 ? op(ICONST_0 + value) : add(new LdcInsnNode(value));
  }

  public Emitter bridge(String name, String descriptor) {
    return add(new MethodInsnNode(INVOKESTATIC, Bytecode.BRIDGE, name, descriptor));
  }

  /** Adds copies of instructions that name no label. */
  public Emitter copy(List<AbstractInsnNode> originals) {
    for (AbstractInsnNode original : originals) {
      add(original.clone(Map.of()));
    }
    return this;
  }
}
