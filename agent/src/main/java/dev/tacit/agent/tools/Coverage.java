package dev.tacit.agent.tools;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.tacit.agent.bytecode.Bytecode;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Keeps JaCoCo's probes out of the transaction, where they would conflict and be undone. A method
 * with probes first stores their array in a local; a probe is {@code aload, push, push, bastore}.
 */
public final class Coverage {
  /** The method that returns a class's probes, or is the bootstrap of the constant that does. */
  public static final String INIT = "$jacocoInit";

  private Coverage() {}

  public static void leaveProbesPlain(MethodNode method) {
    int probes = -1;
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (fetchesProbes(insn)) {
        AbstractInsnNode next = insn.getNext();
        next = next.getOpcode() == CHECKCAST ? next.getNext() : next;
        probes = next.getOpcode() == ASTORE ? ((VarInsnNode) next).var : probes;
      } else if (probes >= 0 && insn.getOpcode() == BASTORE && storesInto(insn, probes)) {
        String descriptor = "(" + Bytecode.OBJECT + "IZ)V";
        method.instructions.set(
            insn, new MethodInsnNode(INVOKESTATIC, Bytecode.BRIDGE, "probe", descriptor));
      }
    }
  }

  private static boolean fetchesProbes(AbstractInsnNode insn) {
    return (insn instanceof MethodInsnNode call && call.name.equals(INIT))
        || (insn instanceof LdcInsnNode ldc
            && ldc.cst instanceof ConstantDynamic constant
            && constant.getBootstrapMethod().getName().equals(INIT));
  }

  private static boolean storesInto(AbstractInsnNode store, int local) {
    AbstractInsnNode array = store.getPrevious().getPrevious().getPrevious();
    return array.getOpcode() == ALOAD && ((VarInsnNode) array).var == local;
  }
}
