package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.tacit.agent.boundary.WarnedLines;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.libraries.Side;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Has a twin say when control crosses between the program and a library. The callee says it, since
 * the JDK's twins, which both sides share, may lie between.
 */
final class Sides {
  private Sides() {}

  /** Returns the side of a method, or {@link Side#NEUTRAL} if no crossing to it could matter. */
  static Side of(Class<?> owner, MethodNode method, boolean isStub) {
    if (isStub || method.name.startsWith(Names.BODY_PREFIX) || usesTacit(owner, method)) {
      Side.noteUser(owner);
    }
    if (!mayWrite(method)) {
      return Side.NEUTRAL;
    }
    Side side = Side.of(owner);
    // A library cannot call these. A block crosses when it begins.
    boolean isHidden =
        ((method.access & ACC_PRIVATE) != 0 && !Names.isLambdaBody(method.name))
            || method.name.startsWith(Names.BODY_PREFIX);
    return side == Side.OWN && isHidden ? Side.NEUTRAL : side;
  }

  private static boolean usesTacit(Class<?> owner, MethodNode method) {
    for (Class<?> implemented : owner.getInterfaces()) {
      if (implemented.getName().startsWith("dev.tacit.stm.")) {
        return true;
      }
    }
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof MethodInsnNode call && call.owner.startsWith("dev/tacit/st")) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayWrite(MethodNode method) {
    for (AbstractInsnNode insn : method.instructions) {
      int opcode = insn.getOpcode();
      if (isCall(insn)
          || opcode == PUTFIELD
          || opcode == PUTSTATIC
          || (opcode >= IASTORE && opcode <= SASTORE)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isCall(AbstractInsnNode insn) {
    return insn instanceof InvokeDynamicInsnNode
        || (insn instanceof MethodInsnNode call && !call.owner.equals(BRIDGE));
  }

  /** Brackets the whole method. A library's also says which objects it was passed. */
  static void markCrossings(MethodNode method, int tx, Side side) {
    if (side == Side.NEUTRAL) {
      return;
    }
    InsnList code = method.instructions;
    int crossing = method.maxLocals++;
    InsnList entry = side == Side.LIBRARY ? copyReferences(method) : new InsnList();
    LabelNode start = new LabelNode();
    LabelNode throwing = new LabelNode();
    entry.add(Code.tell(side == Side.LIBRARY ? "enterLibrary" : "enterOwn", "", "I", tx));
    entry.add(Code.list(new VarInsnNode(ISTORE, crossing), start));
    for (AbstractInsnNode insn : code.toArray()) {
      if (insn.getOpcode() >= IRETURN && insn.getOpcode() <= RETURN) {
        code.insertBefore(insn, exit(method, crossing, tx));
      }
    }
    code.insert(entry);
    code.add(throwing);
    code.add(exit(method, crossing, tx));
    code.add(new InsnNode(ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, throwing, throwing, null));
  }

  /** Copies them to the last locals, since the method may reuse those of its parameters. */
  private static InsnList copyReferences(MethodNode method) {
    InsnList copies = new InsnList();
    int slot = 0;
    for (Type operand : Bytecode.operands(method.desc, (method.access & ACC_STATIC) == 0)) {
      if (Bytecode.isReference(operand)) {
        copies.add(new VarInsnNode(ALOAD, slot));
        copies.add(new VarInsnNode(ASTORE, method.maxLocals++));
      }
      slot += operand.getSize();
    }
    return copies;
  }

  private static InsnList exit(MethodNode method, int crossing, int tx) {
    InsnList exit = new InsnList();
    for (int copy = crossing + 1; copy < method.maxLocals; copy++) {
      exit.add(
          Code.tell(
              "passed",
              OBJECT + "I",
              "V",
              tx,
              new VarInsnNode(ALOAD, copy),
              new VarInsnNode(ILOAD, crossing)));
    }
    exit.add(Code.tell("leave", "I", "V", tx, new VarInsnNode(ILOAD, crossing)));
    return exit;
  }

  /** Brackets each call on a line that has been warned of, so that no stack is walked for it. */
  static void markWarnedLines(Class<?> owner, MethodNode method, int tx) {
    if (!WarnedLines.areIn(owner)) {
      return;
    }
    InsnList code = method.instructions;
    int warned = 0;
    for (AbstractInsnNode insn : code.toArray()) {
      if (insn instanceof LineNumberNode line) {
        warned = WarnedLines.numberOf(owner, line.line);
      } else if (warned != 0 && insn instanceof MethodInsnNode && isCall(insn)) {
        code.insertBefore(insn, Code.tell("atWarnedLine", "I", "V", tx, new LdcInsnNode(warned)));
        code.insert(insn, Code.tell("atWarnedLine", "I", "V", tx, new InsnNode(ICONST_0)));
      }
    }
  }
}
