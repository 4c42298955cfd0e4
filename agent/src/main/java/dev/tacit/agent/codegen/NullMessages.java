package dev.tacit.agent.codegen;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * Words a {@code NullPointerException} as the JVM would for the original instruction: what could
 * not be done, and which expression was null.
 */
final class NullMessages {
  private static final int MAX_DETAIL = 5;
  private static final List<String> ELEMENTS =
      List.of("int", "long", "float", "double", "object", "byte/boolean", "char", "short");

  private final MethodNode method;
  private final InsnList code;
  private final Frame<SourceValue>[] frames;

  NullMessages(MethodNode method) throws AnalyzerException {
    this.method = method;
    this.code = method.instructions;
    this.frames = new Analyzer<>(new Sources()).analyzeAndComputeMaxs(Bytecode.OBJECT_NAME, method);
  }

  /** Returns the message for the instruction at this index, which has met a null. */
  String at(int index) {
    AbstractInsnNode insn = code.get(index);
    int opcode = insn.getOpcode();
    if (insn instanceof MethodInsnNode call) {
      return because("invoke " + quoted(nameOf(call)), insn, Type.getArgumentCount(call.desc));
    } else if (insn instanceof FieldInsnNode field) {
      return opcode == GETFIELD
          ? because("read field " + quoted(field.name), insn, 0)
          : because("assign field " + quoted(field.name), insn, 1);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      return because("load from " + ELEMENTS.get(opcode - IALOAD) + " array", insn, 1);
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      return because("store to " + ELEMENTS.get(opcode - IASTORE) + " array", insn, 2);
    }
    return switch (opcode) {
      case ARRAYLENGTH -> because("read the array length", insn, 0);
      case ATHROW -> because("throw exception", insn, 0);
      default -> because("enter synchronized block", insn, 0);
    };
  }

  private String because(String action, AbstractInsnNode insn, int depth) {
    AbstractInsnNode source = sourceOf(insn, depth);
    String expression = expression(source, MAX_DETAIL);
    if (expression == null) {
      return "Cannot " + action;
    }
    String prefix = source instanceof MethodInsnNode ? "the return value of " : "";
    return "Cannot " + action + " because " + prefix + quoted(expression) + " is null";
  }

  /** Returns the one instruction that pushed the operand this far below the top, or null. */
  private @Nullable AbstractInsnNode sourceOf(AbstractInsnNode insn, int depth) {
    Frame<SourceValue> frame = frames[code.indexOf(insn)];
    SourceValue operand = frame.getStack(frame.getStackSize() - 1 - depth);
    return operand.insns.size() == 1 ? operand.insns.iterator().next() : null;
  }

  private @Nullable String expression(@Nullable AbstractInsnNode insn, int detail) {
    if (insn == null || detail == 0) {
      return null;
    }
    int opcode = insn.getOpcode();
    if (insn instanceof VarInsnNode local) {
      return nameOf(local);
    } else if (insn instanceof MethodInsnNode call) {
      return nameOf(call);
    } else if (insn instanceof FieldInsnNode field) {
      String base =
          opcode == GETSTATIC
              ? Names.shortened(Type.getObjectType(field.owner))
              : expression(sourceOf(insn, 0), detail - 1);
      return base == null ? field.name : base + "." + field.name;
    } else if (opcode == AALOAD || opcode == IALOAD) {
      String array = expression(sourceOf(insn, 1), detail - 1);
      String index = expression(sourceOf(insn, 0), detail);
      return (array == null ? "..." : array) + "[" + (index == null ? "..." : index) + "]";
    } else if (opcode >= ICONST_M1 && opcode <= ICONST_5) {
      return String.valueOf(opcode - ICONST_0);
    } else if (opcode == BIPUSH || opcode == SIPUSH) {
      return String.valueOf(((IntInsnNode) insn).operand);
    }
    return opcode == ACONST_NULL ? "null" : null;
  }

  private String nameOf(VarInsnNode load) {
    int index = code.indexOf(load);
    for (LocalVariableNode local : method.localVariables) {
      if (local.index == load.var
          && code.indexOf(local.start) <= index
          && index <= code.indexOf(local.end)) {
        return local.name;
      }
    }
    if (!frames[index].getLocal(load.var).insns.isEmpty()) {
      return "<local" + load.var + ">";
    }
    Type[] parameters = Type.getArgumentTypes(method.desc);
    int slot = (method.access & ACC_STATIC) == 0 ? 1 : 0;
    int number = 0;
    while (slot <= load.var) {
      slot += parameters[number++].getSize();
    }
    return number == 0 ? "this" : "<parameter" + number + ">";
  }

  private static String nameOf(MethodInsnNode call) {
    // The JVM names an array's class by its descriptor.
    return call.owner.startsWith("[")
        ? call.owner.replace('/', '.') + "." + call.name + "()"
        : Names.method(call.owner, call.name, call.desc);
  }

  private static String quoted(String text) {
    return '"' + text + '"';
  }

  /** Follows a value through casts and stack shuffles, which are not where it came from. */
  private static final class Sources extends SourceInterpreter {
    Sources() {
      super(ASM9);
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode insn, SourceValue value) {
      return insn instanceof VarInsnNode ? super.copyOperation(insn, value) : value;
    }

    @Override
    public SourceValue unaryOperation(AbstractInsnNode insn, SourceValue value) {
      return insn.getOpcode() == CHECKCAST ? value : super.unaryOperation(insn, value);
    }
  }
}
