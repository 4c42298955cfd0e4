package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static dev.tacit.agent.bytecode.Bytecode.firstInstruction;
import static dev.tacit.agent.twins.Code.list;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.libraries.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Tells the transaction of each monitor that a twin takes and releases. Each call that is made with
 * the monitor held may throw, so it lies in the range of the handler that releases the monitor.
 * None is in that handler, which covers itself.
 *
 * <pre>
 *   beforeMonitor; monitorenter
 *     afterMonitor; ...; beforeRelease(false); monitorexit     any: to notice
 *   notice:   beforeRelease(true); athrow                      any: to release
 *   release:  monitorexit; athrow
 * </pre>
 */
final class Monitors {
  private final MethodNode method;
  private final InsnList code;
  private final int tx;

  private Monitors(MethodNode method, int tx) {
    this.method = method;
    this.code = method.instructions;
    this.tx = tx;
  }

  static void rewrite(Class<?> owner, MethodNode method, int tx, Side side) {
    Monitors monitors = new Monitors(method, tx);
    if ((method.access & ACC_SYNCHRONIZED) != 0) {
      monitors.holdMonitor(owner);
    }
    if (monitors.takesAny()) {
      monitors.announce(side, monitors.divertHandlers());
    }
  }

  private boolean takesAny() {
    for (AbstractInsnNode insn : code) {
      if (insn.getOpcode() == MONITORENTER) {
        return true;
      }
    }
    return false;
  }

  /** Leads each exception past a notice on its way to a release. Returns those releases. */
  private Set<AbstractInsnNode> divertHandlers() {
    Set<AbstractInsnNode> releases = new HashSet<>();
    Map<LabelNode, LabelNode> notices = new HashMap<>();
    List<TryCatchBlockNode> blocks = new ArrayList<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      AbstractInsnNode release = block.type == null ? Bytecode.releaseIn(block.handler) : null;
      if (release == null
          || (covers(block, release) && !precedes(firstInstruction(block.start), block.handler))) {
        blocks.add(block);
        continue;
      }
      if (releases.add(release)) {
        LabelNode notice = new LabelNode();
        LabelNode end = new LabelNode();
        code.add(notice);
        code.add(beforeRelease(ICONST_1));
        code.add(list(new InsnNode(ATHROW), end));
        blocks.add(new TryCatchBlockNode(notice, end, block.handler, null));
        notices.put(block.handler, notice);
      }
      LabelNode end = covers(block, release) ? block.handler : block.end;
      blocks.add(new TryCatchBlockNode(block.start, end, notices.get(block.handler), null));
      if (end != block.end) {
        blocks.add(new TryCatchBlockNode(end, block.end, block.handler, null));
      }
    }
    method.tryCatchBlocks = blocks;
    return releases;
  }

  private void announce(Side side, Set<AbstractInsnNode> noticed) {
    int inLibraryCode = side == Side.LIBRARY ? ICONST_1 : ICONST_0;
    for (AbstractInsnNode insn : code.toArray()) {
      if (insn.getOpcode() == MONITORENTER) {
        code.insertBefore(firstInstruction(insn.getNext()), Code.tell("afterMonitor", "", "V", tx));
        code.insertBefore(
            insn,
            Code.tell(
                "beforeMonitor",
                OBJECT + "Z",
                "V",
                tx,
                new InsnNode(DUP),
                new InsnNode(inLibraryCode)));
      } else if (insn.getOpcode() == MONITOREXIT && !noticed.contains(insn)) {
        code.insertBefore(insn, beforeRelease(ICONST_0));
      }
    }
  }

  private InsnList beforeRelease(int isThrowing) {
    return Code.tell("beforeRelease", "Z", "V", tx, new InsnNode(isThrowing));
  }

  /** Turns the synchronized method into a synchronized block, since a twin is static. */
  private void holdMonitor(Class<?> owner) {
    int monitor = method.maxLocals++;
    LabelNode start = new LabelNode();
    LabelNode returning = new LabelNode();
    LabelNode released = new LabelNode();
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
    int returns = Type.getReturnType(method.desc).getOpcode(IRETURN);
    code.add(
        list(
            returning,
            new VarInsnNode(ALOAD, monitor),
            new InsnNode(MONITOREXIT),
            released,
            new InsnNode(returns)));
    code.add(
        list(
            throwing,
            new VarInsnNode(ALOAD, monitor),
            new InsnNode(MONITOREXIT),
            new InsnNode(ATHROW)));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, released, throwing, null));
  }

  private boolean covers(TryCatchBlockNode block, AbstractInsnNode insn) {
    return precedes(block.start, insn) && precedes(insn, block.end);
  }

  private boolean precedes(AbstractInsnNode first, AbstractInsnNode second) {
    return code.indexOf(first) < code.indexOf(second);
  }
}
