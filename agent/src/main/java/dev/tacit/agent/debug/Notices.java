package dev.tacit.agent.debug;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Emitter;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.loops.Loops;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Gives a method a local for its transaction, and has it tell that what a twin would: of handlers,
 * loops, monitors and new arrays. A notice runs only if there is a transaction, and leaves the
 * stack as it found it.
 */
final class Notices {
  /** Code that {@link Forks} puts behind a test for the transaction. */
  static final class Notice extends InsnNode {
    private final InsnList code;

    Notice(InsnList code) {
      super(NOP);
      this.code = code;
    }

    @Override
    public void accept(MethodVisitor visitor) {
      ((Forks) visitor).ifInTransaction(code);
    }
  }

  private final MethodNode method;
  private final InsnList code;
  private final int tx;

  private Notices(MethodNode method) {
    this.method = method;
    this.code = method.instructions;
    this.tx = method.maxLocals++;
  }

  /** Returns the transaction's local, or throws {@link Unsupported}. */
  static int addTo(MethodNode method) {
    Notices notices = new Notices(method);
    for (Loops.BackEdge edge : Loops.backEdges(method)) {
      notices.code.insertBefore(
          edge.jump(),
          notices.tell(new Emitter().push(edge.stateless() ? 1 : 0), "poll", "Z", "I"));
    }
    notices.noticeInstructions(notices.noticeHandlers());
    notices.fetchTransaction();
    return notices.tx;
  }

  /** Returns the instructions by which handlers release monitors. */
  private Set<AbstractInsnNode> noticeHandlers() {
    Set<AbstractInsnNode> releases = new HashSet<>();
    Set<LabelNode> guarded = new LinkedHashSet<>();
    for (TryCatchBlockNode block : List.copyOf(method.tryCatchBlocks)) {
      AbstractInsnNode release = block.type == null ? Bytecode.releaseIn(block.handler) : null;
      if (release == null) {
        uncover(block);
        guarded.add(block.handler);
      } else if (releases.add(release)) {
        // The handler covers itself, so the notice, which may throw, has to follow it.
        AbstractInsnNode rethrow =
            Bytecode.firstInstruction(Bytecode.firstInstruction(release.getNext()).getNext());
        if (rethrow.getOpcode() != ATHROW) {
          throw new Unsupported("it releases a monitor in an unusual way");
        }
        code.insertBefore(rethrow, tell(new Emitter().push(1), "beforeRelease", "Z", "V"));
      }
    }
    String thrown = "Ljava/lang/Throwable;";
    for (LabelNode handler : guarded) {
      code.insertBefore(
          Bytecode.firstInstruction(handler),
          tell(new Emitter().op(DUP), "caught", thrown, thrown));
    }
    return releases;
  }

  /**
   * javac lets some handlers cover their first instruction, where a rethrow would loop for ever.
   */
  private void uncover(TryCatchBlockNode block) {
    AbstractInsnNode first = Bytecode.firstInstruction(block.handler);
    if (code.indexOf(block.start) > code.indexOf(first)
        || code.indexOf(block.end) < code.indexOf(first)) {
      return;
    }
    if (Bytecode.firstInstruction(first.getNext()) != Bytecode.firstInstruction(block.end)) {
      throw new Unsupported("a handler covers its own code");
    }
    block.end = block.handler;
    if (Bytecode.firstInstruction(block.start) == first) {
      method.tryCatchBlocks.remove(block);
    }
  }

  private void noticeInstructions(Set<AbstractInsnNode> releases) {
    for (AbstractInsnNode insn : code.toArray()) {
      int opcode = insn.getOpcode();
      boolean returns = opcode >= IRETURN && opcode <= RETURN;
      if (opcode == MONITORENTER) {
        code.insertBefore(
            Bytecode.firstInstruction(insn.getNext()),
            tell(new Emitter(), "afterMonitor", "", "V"));
        code.insertBefore(
            insn, tell(new Emitter().op(DUP).push(0), "beforeMonitor", OBJECT + "Z", "V"));
      } else if ((opcode == MONITOREXIT && !releases.contains(insn))
          || (returns && isSynchronized())) {
        code.insertBefore(insn, tell(new Emitter().push(0), "beforeRelease", "Z", "V"));
      } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
        int dimensions = insn instanceof MultiANewArrayInsnNode array ? array.dims : 1;
        code.insert(
            insn,
            tell(new Emitter().op(DUP).push(dimensions), "allocatedArrays", OBJECT + "I", OBJECT));
      }
    }
  }

  /** A step into the method stops ahead of this, so its parameters have their names there too. */
  private void fetchTransaction() {
    for (AbstractInsnNode insn : code) {
      if (insn instanceof FrameNode frame) {
        addLocal(frame);
      }
    }
    LabelNode start = new LabelNode();
    int parameters =
        Bytecode.slots(Bytecode.operands(method.desc, (method.access & ACC_STATIC) == 0));
    for (LocalVariableNode local : method.localVariables) {
      local.start =
          local.index < parameters && local.start == code.getFirst() ? start : local.start;
    }
    Emitter prologue = new Emitter().add(start).add(new LdcInsnNode(method.name));
    prologue.bridge("transactionOf", "(Ljava/lang/String;)" + OBJECT).local(ASTORE, tx);
    if (isSynchronized()) {
      prologue.add(tell(new Emitter(), "afterMonitor", "", "V"));
    }
    code.insert(prologue.insns);
  }

  private void addLocal(FrameNode frame) {
    List<Object> locals = new ArrayList<>(frame.local);
    int slots = 0;
    for (Object local : locals) {
      slots += Forks.isWide(local) ? 2 : 1;
    }
    locals.addAll(Collections.nCopies(tx - slots, Opcodes.TOP));
    locals.add(Bytecode.OBJECT_NAME);
    frame.local = locals;
  }

  private boolean isSynchronized() {
    return (method.access & ACC_SYNCHRONIZED) != 0;
  }

  private Notice tell(Emitter operands, String event, String parameters, String result) {
    operands.local(ALOAD, tx).bridge(event, "(" + parameters + OBJECT + ")" + result);
    return new Notice(result.equals("V") ? operands.insns : operands.op(POP).insns);
  }
}
