package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.IUSHR;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Emitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Makes every loop of a twin poll the transaction, once in about a thousand turns.
 *
 * <p>A call in a loop, however rare, stops the compiler from optimizing it. So in a direct twin a
 * short {@link CountedLoop} does not poll, and leaves its turns to be counted by the loop around
 * it. Its {@link Run}s lose their barriers too.
 */
public final class LoopRewriter {
  /** A counted loop of more turns than this polls. */
  private static final int SHORT_LOOP = 1 << 16;

  /** A run of fewer elements than this is cheaper with barriers than with a copy. */
  private static final int SHORT_RUN = 12;

  private static final int POLL_SHIFT = 10;

  private final MethodNode method;
  private final InsnList insns;
  private final int tx;
  private final int count;
  private int @Nullable [] heights;

  private LoopRewriter(MethodNode method, int tx) {
    this.method = method;
    this.insns = method.instructions;
    this.tx = tx;
    this.count = method.maxLocals++;
  }

  /**
   * Rewrites a method's loops.
   *
   * @param fields null unless the twin is direct
   */
  public static void rewrite(MethodNode method, int tx, @Nullable KnownFields fields) {
    List<Loops.BackEdge> edges = Loops.backEdges(method);
    if (!edges.isEmpty()) {
      new LoopRewriter(method, tx).rewrite(edges, fields);
    }
  }

  private void rewrite(List<Loops.BackEdge> edges, @Nullable KnownFields fields) {
    Map<CountedLoop, List<Run>> counted = new LinkedHashMap<>();
    List<Loops.BackEdge> others = new ArrayList<>();
    for (Loops.BackEdge edge : edges) { // All are looked at before any is changed.
      CountedLoop loop = fields == null ? null : CountedLoop.endingAt(edge.jump(), method, fields);
      if (loop == null) {
        others.add(edge);
      } else {
        counted.put(loop, runsOf(loop));
      }
    }
    for (Loops.BackEdge edge : others) {
      pollAt(edge.jump(), new Emitter(), edge.stateless(), new LabelNode());
    }
    for (Map.Entry<CountedLoop, List<Run>> loop : counted.entrySet()) {
      rewriteCounted(loop.getKey(), loop.getValue());
    }
    Emitter start = new Emitter().push(0).local(ISTORE, count);
    if (fields != null && !method.name.equals("<init>")) {
      FieldHoisting.finals(method, fields, start);
    }
    insns.insert(start.insns);
  }

  /**
   * Puts this code and a poll before a jump back. The test is the twin's own, so the compiler sees
   * that a short loop never polls. A turn that does not poll goes straight back where it can, which
   * makes an inner loop with no call in it.
   */
  private void pollAt(AbstractInsnNode jump, Emitter code, boolean stateless, LabelNode after) {
    code.add(new IincInsnNode(count, 1)).local(ILOAD, count).push(POLL_SHIFT).op(IUSHR);
    code.jump(IFEQ, jump.getOpcode() == GOTO ? ((JumpInsnNode) jump).label : after);
    code.push(stateless ? 1 : 0).local(ALOAD, tx).bridge("poll", "(Z" + Bytecode.OBJECT + ")I");
    insns.insertBefore(jump, code.local(ISTORE, count).add(after).insns);
  }

  private List<Run> runsOf(CountedLoop loop) {
    for (AbstractInsnNode insn : loop.insns) {
      if (Run.isArrayStore(insn)) {
        heights = heights == null ? findHeights() : heights;
        return Run.allIn(loop, method, heights);
      }
    }
    return List.of();
  }

  /** Returns the height of the stack before each instruction, or -1 where that is not known. */
  private int[] findHeights() {
    int[] found = new int[insns.size()];
    Arrays.fill(found, -1);
    int locals = method.maxLocals;
    try {
      Frame<BasicValue>[] frames =
          new Analyzer<>(new BasicInterpreter())
              .analyzeAndComputeMaxs(Bytecode.OBJECT_NAME, method);
      for (int i = 0; i < found.length; i++) {
        found[i] = frames[i] == null ? -1 : frames[i].getStackSize();
      }
    } catch (AnalyzerException oddCode) {
      // Barriers are always right.
    }
    method.maxLocals = locals;
    return found;
  }

  private void rewriteCounted(CountedLoop loop, List<Run> runs) {
    int turns = method.maxLocals++;
    LabelNode head = new LabelNode();
    Emitter before = new Emitter().local(ILOAD, loop.counter);
    (loop.bound().isEmpty() ? before.push(0) : before.copy(loop.bound())).push(loop.step);
    before.push(loop.includesBound() ? 1 : 0).bridge("turns", "(IIII)I").local(ISTORE, turns);
    before
        .local(ILOAD, count)
        .local(ILOAD, turns)
        .bridge("skipPolls", "(II)I")
        .local(ISTORE, count);
    FieldHoisting.unwritten(method, loop, before);
    if (!runs.isEmpty()) {
      hoist(runs, loop, before, turns, head);
    }
    insns.insertBefore(loop.insns.get(0), before.add(head).insns);

    loop.back.label = head;
    LabelNode after = new LabelNode();
    pollAt(
        loop.back,
        new Emitter().local(ILOAD, turns).push(SHORT_LOOP).jump(IF_ICMPLE, after),
        false,
        after);
  }

  private void hoist(List<Run> runs, CountedLoop loop, Emitter before, int turns, LabelNode head) {
    LabelNode start = new LabelNode();
    LabelNode thrown = new LabelNode();
    method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, thrown, thrown, null));
    Emitter handler = new Emitter().add(thrown);
    for (Run run : runs) {
      run.reset(before, tx);
    }
    before.add(start).local(ILOAD, turns).push(SHORT_RUN).jump(IF_ICMPLT, head);
    for (Run run : runs) {
      method.tryCatchBlocks.add(0, run.begin(before, turns, tx));
      run.rewriteStore(insns);
      run.cut(handler);
    }
    insns.insert(loop.back, handler.op(ATHROW).insns); // inside any range that has the loop
  }
}
