package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import dev.tacit.agent.bytecode.Bytecode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds the accesses to arrays that this very call of the method made. The innermost block made
 * those, so a barrier would load and store them in place; the original instruction can stay.
 * Whether the array is also passed on makes no difference, except to the rows of a {@code new
 * int[m][n]}: those count only if nothing can have replaced them.
 */
public final class LocalArrays {
  /** The element types of {@code newarray}, from {@code T_BOOLEAN} up. */
  private static final String ELEMENT_TYPES = "ZCFDBSIJ";

  private LocalArrays() {}

  /** Returns the instructions that need no barrier. Only a method with a loop is worth analysis. */
  public static Set<AbstractInsnNode> accessesIn(MethodNode method) {
    if (!makesArray(method) || !Loops.areIn(method)) {
      return Set.of();
    }
    Frame<BasicValue>[] frames;
    try {
      Tracker tracker = new Tracker();
      int exposed;
      do {
        exposed = tracker.exposed.size();
        frames = new Analyzer<>(tracker).analyzeAndComputeMaxs(Bytecode.OBJECT_NAME, method);
      } while (tracker.exposed.size() > exposed);
    } catch (AnalyzerException e) {
      return Set.of(); // barriers are always right
    }
    Set<AbstractInsnNode> accesses = new HashSet<>();
    for (int i = 0; i < frames.length; i++) {
      AbstractInsnNode insn = method.instructions.get(i);
      int operands = operandsOf(insn.getOpcode());
      if (operands > 0
          && frames[i] != null
          && isLocal(frames[i].getStack(frames[i].getStackSize() - operands))) {
        accesses.add(insn);
      }
    }
    return accesses;
  }

  private static boolean makesArray(MethodNode method) {
    for (AbstractInsnNode insn : method.instructions) {
      if (insn.getOpcode() == NEWARRAY
          || insn.getOpcode() == ANEWARRAY
          || insn.getOpcode() == MULTIANEWARRAY) {
        return true;
      }
    }
    return false;
  }

  private static int operandsOf(int opcode) {
    if (opcode >= IASTORE && opcode <= SASTORE) {
      return 3;
    }
    return opcode >= IALOAD && opcode <= SALOAD ? 2 : opcode == ARRAYLENGTH ? 1 : 0;
  }

  private static boolean isLocal(BasicValue value) {
    return value.getType() != null && value.getType().getSort() == Type.ARRAY;
  }

  /** An array whose elements are rows that were made with it, so many levels deep. */
  private static final class Table extends BasicValue {
    final AbstractInsnNode origin;
    final int levels;

    Table(Type type, AbstractInsnNode origin, int levels) {
      super(type);
      this.origin = origin;
      this.levels = levels;
    }

    BasicValue row() {
      Type type = Type.getType(getType().getDescriptor().substring(1));
      return levels > 1 ? new Table(type, origin, levels - 1) : new BasicValue(type);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Table table && origin == table.origin && levels == table.levels;
    }

    @Override
    public int hashCode() {
      return levels;
    }
  }

  /** A value has an array's type only if it was made here on every path. */
  private static final class Tracker extends BasicInterpreter {
    /** The origins of the tables that are used otherwise than by reading and returning them. */
    final Set<AbstractInsnNode> exposed = new HashSet<>();

    Tracker() {
      super(ASM9);
    }

    private void expose(BasicValue value) {
      if (value instanceof Table table) {
        exposed.add(table.origin);
      }
    }

    @Override
    public @Nullable BasicValue binaryOperation(
        AbstractInsnNode insn, BasicValue first, BasicValue second) throws AnalyzerException {
      if (insn.getOpcode() == AALOAD && first instanceof Table table) {
        return table.row();
      }
      expose(first);
      expose(second);
      return super.binaryOperation(insn, first, second);
    }

    @Override
    public @Nullable BasicValue ternaryOperation(
        AbstractInsnNode insn, BasicValue array, BasicValue index, BasicValue value)
        throws AnalyzerException {
      expose(array);
      expose(value);
      return super.ternaryOperation(insn, array, index, value);
    }

    @Override
    public @Nullable BasicValue unaryOperation(AbstractInsnNode insn, BasicValue value)
        throws AnalyzerException {
      if (insn.getOpcode() != ARRAYLENGTH && insn.getOpcode() != ARETURN) {
        expose(value);
      }
      if (insn instanceof IntInsnNode array && insn.getOpcode() == NEWARRAY) {
        return new BasicValue(Type.getType("[" + ELEMENT_TYPES.charAt(array.operand - T_BOOLEAN)));
      }
      if (insn instanceof TypeInsnNode array && insn.getOpcode() == ANEWARRAY) {
        return new BasicValue(Type.getType("[" + Type.getObjectType(array.desc).getDescriptor()));
      }
      return super.unaryOperation(insn, value);
    }

    @Override
    public @Nullable BasicValue naryOperation(
        AbstractInsnNode insn, List<? extends BasicValue> values) throws AnalyzerException {
      for (BasicValue value : values) {
        expose(value);
      }
      if (!(insn instanceof MultiANewArrayInsnNode array)) {
        return super.naryOperation(insn, values);
      }
      Type type = Type.getType(array.desc);
      return array.dims > 1 && !exposed.contains(insn)
          ? new Table(type, insn, array.dims - 1)
          : new BasicValue(type);
    }

    @Override
    public BasicValue merge(BasicValue first, BasicValue second) {
      if (!first.isReference() || !second.isReference()) {
        return super.merge(first, second);
      }
      if (first.equals(second) && second.equals(first)) {
        return first;
      }
      expose(first);
      expose(second);
      return BasicValue.REFERENCE_VALUE;
    }
  }
}
