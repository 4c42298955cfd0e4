package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.tacit.agent.bytecode.Bytecode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds a method's loops, and which of them are <i>stateless</i>: carry no local variable from one
 * turn to the next. Such a loop that also writes nothing can only be waiting for another thread.
 * When in doubt, a loop is not stateless.
 */
public final class Loops {
  /** A jump to an earlier instruction. */
  public record BackEdge(AbstractInsnNode jump, boolean stateless) {}

  private record Edge(int from, int to) {}

  private final InsnList code;
  private final List<Edge> backward = new ArrayList<>();
  private final BitSet joins = new BitSet();

  private Loops(MethodNode method) {
    code = method.instructions;
    for (AbstractInsnNode insn : code) {
      addEdges(insn);
    }
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      joins.set(code.indexOf(block.handler));
    }
  }

  public static boolean areIn(MethodNode method) {
    return !new Loops(method).backward.isEmpty();
  }

  /** Returns the indexes of the instructions that lie in a loop. */
  static BitSet bodiesIn(MethodNode method) {
    BitSet bodies = new BitSet();
    for (Edge edge : new Loops(method).backward) {
      bodies.set(edge.to, edge.from);
    }
    return bodies;
  }

  public static List<BackEdge> backEdges(MethodNode method) {
    Loops loops = new Loops(method);
    List<BackEdge> edges = new ArrayList<>();
    for (Edge edge : loops.backward) {
      edges.add(new BackEdge(loops.code.get(edge.from), loops.isStateless(edge)));
    }
    return edges;
  }

  private void addEdges(AbstractInsnNode jump) {
    int earliest = Integer.MAX_VALUE;
    for (LabelNode other : Bytecode.targets(jump)) {
      joins.set(code.indexOf(other));
      earliest = Math.min(earliest, code.indexOf(other));
    }
    if (earliest < code.indexOf(jump)) {
      backward.add(new Edge(code.indexOf(jump), earliest));
    }
  }

  private boolean isStateless(Edge loop) {
    int end = loop.from;
    for (Edge other : backward) { // in order of origin; a later jump into the loop extends it
      if (other.from > end && other.to >= loop.to && other.to <= end) {
        end = other.from;
      }
    }
    BitSet written = new BitSet();
    BitSet writtenSinceJoin = new BitSet();
    BitSet maybeCarried = new BitSet();
    for (int i = loop.to; i <= end; i++) {
      AbstractInsnNode insn = code.get(i);
      if (insn.getOpcode() == IINC
          || (insn.getOpcode() >= IASTORE && insn.getOpcode() <= SASTORE)) {
        return false; // a store to a local array reaches no barrier
      } else if (joins.get(i)) {
        writtenSinceJoin.clear();
      } else if (insn instanceof VarInsnNode local && local.getOpcode() >= ISTORE) {
        written.set(local.var);
        writtenSinceJoin.set(local.var);
      } else if (insn instanceof VarInsnNode local && !writtenSinceJoin.get(local.var)) {
        maybeCarried.set(local.var);
      }
    }
    return !written.intersects(maybeCarried);
  }
}
