package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static dev.tacit.agent.bytecode.Bytecode.firstInstruction;
import static dev.tacit.agent.twins.Code.list;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.libraries.Side;
import dev.tacit.agent.loops.LoopRewriter;
import dev.tacit.agent.loops.Loops;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Lets the transaction keep control of a twin: no handler can act on an abort, no loop can outlast
 * one, and {@link Monitors} and {@link Sides} tell it where it is.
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
    boolean seesAborts = owner.getName().equals(Boundary.BLOCKS) || Bytecode.isStub(method);
    boolean mayLast = flow.mayLast();
    Side side = Sides.of(owner, method, Bytecode.isStub(method));
    if (!seesAborts) {
      flow.guardHandlers();
      LoopRewriter.rewrite(method, tx, flavor == Flavor.DIRECT ? fields : null);
    }
    Monitors.rewrite(owner, method, tx, side);
    if (flavor == Flavor.DIRECT && mayLast && !seesAborts) {
      flow.code.insert(Code.tell("checkIn", "", "V", tx));
    }
    Sides.markWarnedLines(owner, method, tx);
    Sides.markCrossings(method, tx, side);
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
   * Starts each handler with a check that rethrows if the attempt is dead. javac lets some handlers
   * cover their own start, so the check is cut out of their ranges, or it would loop for ever.
   */
  private void guardHandlers() {
    Map<LabelNode, LabelNode> checkEnds = new HashMap<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (!checkEnds.containsKey(block.handler)
          && (block.type != null || Bytecode.releaseIn(block.handler) == null)) {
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

  private boolean precedes(AbstractInsnNode first, AbstractInsnNode second) {
    return code.indexOf(first) < code.indexOf(second);
  }
}
