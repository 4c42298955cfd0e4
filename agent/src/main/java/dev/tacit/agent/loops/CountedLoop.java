package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.tacit.agent.bytecode.Bytecode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * An innermost loop that steps an {@code int} by one towards a fixed bound, and cannot block. The
 * most turns that it can take are known when it starts.
 *
 * <pre>
 * head:  iload counter;  the bound;  test: leave if it is reached
 *        the body
 *        iinc counter;  back: goto head
 * </pre>
 */
final class CountedLoop {
  final JumpInsnNode back;

  /** The instructions from the head to the jump back, without labels and line numbers. */
  final List<AbstractInsnNode> insns = new ArrayList<>();

  final int counter;
  final int step;

  private final MethodNode method;
  private final InsnList code;
  private final BitSet writtenLocals = new BitSet();
  private final Set<String> writtenFields = new HashSet<>();
  private boolean writesRows;

  /** The place of the test in {@link #insns}. */
  private int test;

  private CountedLoop(MethodNode method, JumpInsnNode back, IincInsnNode increment) {
    this.method = method;
    this.code = method.instructions;
    this.back = back;
    this.counter = increment.var;
    this.step = increment.incr;
  }

  /** Returns the loop that this jump closes, if it is a counted one. */
  static @Nullable CountedLoop endingAt(
      AbstractInsnNode jump, MethodNode method, KnownFields fields) {
    if (jump.getOpcode() != GOTO
        || !(jump.getPrevious() instanceof IincInsnNode increment)
        || Math.abs(increment.incr) != 1) {
      return null;
    }
    CountedLoop loop = new CountedLoop(method, (JumpInsnNode) jump, increment);
    return loop.scan(fields) && loop.hasTest() && loop.hasOneEntry() ? loop : null;
  }

  private boolean scan(KnownFields fields) {
    for (AbstractInsnNode insn = back.label; insn != back.getPrevious(); insn = insn.getNext()) {
      int opcode = insn.getOpcode();
      if (insn instanceof FieldInsnNode field ? !fields.isOrdinary(field) : mayBlock(insn)) {
        return false;
      } else if (insn instanceof IincInsnNode increment) {
        writtenLocals.set(increment.var);
      } else if (insn instanceof VarInsnNode local && opcode >= ISTORE) {
        writtenLocals.set(local.var);
      } else if (opcode == PUTFIELD || opcode == PUTSTATIC) {
        writtenFields.add(((FieldInsnNode) insn).name);
      }
      writesRows |= opcode == AASTORE;
      if (opcode >= 0) {
        insns.add(insn);
      }
    }
    boolean keepsCounter = !writtenLocals.get(counter);
    writtenLocals.set(counter);
    return keepsCounter;
  }

  private static boolean mayBlock(AbstractInsnNode insn) {
    if (insn instanceof MethodInsnNode call) {
      return !call.owner.equals("java/lang/Math") || call.desc.contains(";");
    }
    return insn instanceof InvokeDynamicInsnNode
        || (insn instanceof LdcInsnNode load && !(load.cst instanceof Number))
        || insn.getOpcode() == NEW
        || insn.getOpcode() == MONITORENTER;
  }

  private boolean hasTest() {
    while (test < insns.size() && !(insns.get(test) instanceof JumpInsnNode)) {
      test++;
    }
    if (test == insns.size()
        || !loadsCounter(insns.get(0))
        || contains(((JumpInsnNode) insns.get(test)).label)) {
      return false;
    }
    return switch (insns.get(test).getOpcode()) {
      case IF_ICMPGE, IF_ICMPGT -> step > 0 && isInvariant(bound());
      case IF_ICMPLE, IF_ICMPLT -> step < 0 && isInvariant(bound());
      case IFLE, IFLT -> step < 0 && bound().isEmpty();
      default -> false;
    };
  }

  /** No jump enters the body or goes back within it, and no handler knows only a part of it. */
  private boolean hasOneEntry() {
    for (AbstractInsnNode insn : code) {
      for (LabelNode target : Bytecode.targets(insn)) {
        boolean isInside = contains(insn);
        if (insn != back
            && contains(target)
            && (isInside ? precedes(target, insn) : precedes(insns.get(0), target))) {
          return false;
        }
      }
    }
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      for (LabelNode label : List.of(block.start, block.end, block.handler)) {
        if (contains(label) && precedes(insns.get(0), label)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the code that pushes the bound. There is none if the bound is zero. */
  List<AbstractInsnNode> bound() {
    return insns.subList(1, test);
  }

  /** Tells whether the counter takes the bound's value too. */
  boolean includesBound() {
    int opcode = insns.get(test).getOpcode();
    return opcode == IF_ICMPGT || opcode == IF_ICMPLT || opcode == IFLT;
  }

  /**
   * Tells whether the instruction runs in every turn, and only an exception ends the loop early.
   */
  boolean alwaysReaches(AbstractInsnNode wanted) {
    for (AbstractInsnNode insn : insns.subList(test + 1, insns.size())) {
      int opcode = insn.getOpcode();
      if ((opcode >= IRETURN && opcode <= RETURN) || opcode == ATHROW) {
        return false;
      }
      for (LabelNode target : Bytecode.targets(insn)) {
        if (!contains(target) || (precedes(insn, wanted) && precedes(wanted, target))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Tells whether the only way to the last instruction is straight on from the first. */
  boolean isStraight(AbstractInsnNode first, AbstractInsnNode last) {
    for (AbstractInsnNode insn : insns) {
      for (LabelNode target : Bytecode.targets(insn)) {
        if (precedes(first, target) && precedes(target, last)) {
          return false;
        }
      }
    }
    return true;
  }

  boolean writes(FieldInsnNode field) {
    return writtenFields.contains(field.name);
  }

  boolean loadsCounter(AbstractInsnNode insn) {
    return insn instanceof VarInsnNode local && local.getOpcode() == ILOAD && local.var == counter;
  }

  /** Tells whether this code pushes one value, the same in every turn, and does nothing else. */
  boolean isInvariant(List<AbstractInsnNode> expression) {
    int height = 0;
    for (AbstractInsnNode insn : expression) {
      int operands = operandsIfInvariant(insn);
      if (operands < 0 || operands > height) {
        return false;
      }
      height += 1 - operands;
    }
    return height == 1;
  }

  private int operandsIfInvariant(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    return switch (opcode) {
      case ILOAD, ALOAD -> writtenLocals.get(((VarInsnNode) insn).var) ? -1 : 0;
      case GETSTATIC, GETFIELD ->
          writtenFields.contains(((FieldInsnNode) insn).name) ? -1 : opcode == GETFIELD ? 1 : 0;
      case ARRAYLENGTH -> 1;
      case AALOAD -> writesRows ? -1 : 2;
      case IADD, ISUB, IMUL, ISHL, ISHR -> 2;
      case BIPUSH, SIPUSH -> 0;
      default ->
          (opcode >= ICONST_M1 && opcode <= ICONST_5) || insn instanceof LdcInsnNode ? 0 : -1;
    };
  }

  private boolean contains(AbstractInsnNode insn) {
    return !precedes(insn, back.label) && !precedes(back, insn);
  }

  private boolean precedes(AbstractInsnNode first, AbstractInsnNode second) {
    return code.indexOf(first) < code.indexOf(second);
  }
}
