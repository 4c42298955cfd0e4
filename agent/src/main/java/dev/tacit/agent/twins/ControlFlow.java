package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.loops.LoopRewriter;
import dev.tacit.agent.loops.Loops;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Lets the transaction keep control of a twin: no handler can act on an abort, no loop can outlast
 * one, no wait for a monitor goes unannounced, and a synchronized method still takes its monitor.
 */
final class ControlFlow {
  private static final String THROWABLE = "Ljava/lang/Throwable;";

  private final MethodNode method;
  private final InsnList code;
  private final int tx;

  private ControlFlow(MethodNode method, int tx) {
    this.method = method;
    this.code = method.instructions;
    this.tx = tx;
  }

  static void rewrite(
      Class<?> owner, MethodNode method, int tx, Flavor flavor, ReadyFields fields) {
    ControlFlow flow = new ControlFlow(method, tx);
    // The code that runs transactions has to see aborts.
    boolean seesAborts = owner.getName().equals(Boundary.BLOCKS) || flow.isStub();
    boolean mayLast = flow.mayLast();
    if (!seesAborts) {
      flow.guardHandlers();
      LoopRewriter.rewrite(method, tx, flavor == Flavor.DIRECT ? fields : null);
    }
    if ((method.access & ACC_SYNCHRONIZED) != 0) {
      flow.holdMonitor(owner);
    }
    flow.announceMonitors();
    if (flavor == Flavor.DIRECT && mayLast && !seesAborts) {
      flow.code.insert(flow.tell("checkIn"));
    }
  }

  /** Recursion, and short loops inside each other, can take long and never poll. */
  private boolean mayLast() {
    for (AbstractInsnNode insn : code) {
      if (insn instanceof MethodInsnNode call && !call.owner.startsWith("java/lang/")) {
        return true;
      }
    }
    return Loops.areIn(method);
  }

  /**
   * The return is told inside the range of the handler that releases the monitor, as it may throw.
   */
  private void announceMonitors() {
    for (AbstractInsnNode insn : code.toArray()) {
      if (insn.getOpcode() == MONITORENTER) {
        code.insertBefore(firstInstruction(insn.getNext()), tell("afterMonitor"));
        code.insertBefore(insn, tell("beforeMonitor"));
      }
    }
  }

  private InsnList tell(String event) {
    return list(
        new VarInsnNode(ALOAD, tx),
        new MethodInsnNode(INVOKESTATIC, BRIDGE, event, "(" + OBJECT + ")V"));
  }

  private boolean isStub() {
    for (AbstractInsnNode insn : code) {
      if (insn instanceof MethodInsnNode call
          && call.owner.equals(BRIDGE)
          && call.name.equals("begin")) {
        return true;
      }
    }
    return false;
  }

  /**
   * Starts each handler with a check that rethrows if the attempt is dead. javac lets some handlers
   * cover their own start, so the check is cut out of their ranges, or it would loop for ever.
   */
  private void guardHandlers() {
    Map<LabelNode, LabelNode> checkEnds = new HashMap<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (!checkEnds.containsKey(block.handler)
          && !(block.type == null && releasesMonitor(block.handler))) {
        LabelNode end = new LabelNode();
        checkEnds.put(block.handler, end);
        String descriptor = "(" + THROWABLE + OBJECT + ")" + THROWABLE;
        code.insertBefore(
            firstInstruction(block.handler),
            list(
                new TypeInsnNode(CHECKCAST, "java/lang/Throwable"), // a multi-catch is erased
                new VarInsnNode(ALOAD, tx),
                new MethodInsnNode(INVOKESTATIC, BRIDGE, "caught", descriptor),
                end));
      }
    }
    List<TryCatchBlockNode> blocks = new ArrayList<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      LabelNode checkEnd = checkEnds.get(block.handler);
      if (checkEnd != null && precedes(block.start, checkEnd) && precedes(checkEnd, block.end)) {
        addRange(blocks, block.start, block.handler, block);
        addRange(blocks, checkEnd, block.end, block);
      } else {
        blocks.add(block);
      }
    }
    method.tryCatchBlocks = blocks;
  }

  private void addRange(
      List<TryCatchBlockNode> blocks, LabelNode start, LabelNode end, TryCatchBlockNode of) {
    if (precedes(firstInstruction(start), end)) {
      blocks.add(new TryCatchBlockNode(start, end, of.handler, of.type));
    }
  }

  private static boolean releasesMonitor(LabelNode handler) {
    AbstractInsnNode insn = firstInstruction(handler);
    while (insn.getOpcode() == ASTORE || insn.getOpcode() == ALOAD) {
      insn = firstInstruction(insn.getNext());
    }
    return insn.getOpcode() == MONITOREXIT;
  }

  /** Turns the synchronized method into a synchronized block, since a twin is static. */
  private void holdMonitor(Class<?> owner) {
    int monitor = method.maxLocals++;
    LabelNode start = new LabelNode();
    LabelNode returning = new LabelNode();
    LabelNode throwing = new LabelNode();
    LabelNode entry = new LabelNode();
    InsnList enter = list(entry);
    for (AbstractInsnNode insn : code.toArray()) {
      if (insn.getOpcode() >= IRETURN && insn.getOpcode() <= RETURN) {
        code.set(insn, new JumpInsnNode(GOTO, returning));
      } else if (insn instanceof LineNumberNode line && enter.size() == 1) {
        enter.add(new LineNumberNode(line.line, entry));
      }
    }
    enter.add(
        list(
            (method.access & ACC_STATIC) != 0
                ? new LdcInsnNode(Type.getType(owner))
                : new VarInsnNode(ALOAD, 0),
            new InsnNode(DUP),
            new VarInsnNode(ASTORE, monitor),
            new InsnNode(MONITORENTER),
            start));
    code.insert(enter);
    code.add(exit(returning, monitor, Type.getReturnType(method.desc).getOpcode(IRETURN)));
    code.add(exit(throwing, monitor, ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, returning, throwing, null));
  }

  private static InsnList exit(LabelNode label, int monitor, int opcode) {
    return list(
        label, new VarInsnNode(ALOAD, monitor), new InsnNode(MONITOREXIT), new InsnNode(opcode));
  }

  private boolean precedes(AbstractInsnNode first, AbstractInsnNode second) {
    return code.indexOf(first) < code.indexOf(second);
  }

  /** Skips labels and line numbers. */
  private static AbstractInsnNode firstInstruction(AbstractInsnNode from) {
    AbstractInsnNode insn = from;
    while (insn.getOpcode() < 0 && insn.getNext() != null) {
      insn = insn.getNext();
    }
    return insn;
  }

  private static InsnList list(AbstractInsnNode... instructions) {
    InsnList list = new InsnList();
    for (AbstractInsnNode insn : instructions) {
      list.add(insn);
    }
    return list;
  }
}
