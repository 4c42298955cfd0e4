package dev.tacit.agent.loops;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.tacit.agent.bytecode.Emitter;
import dev.tacit.stm.internal.logs.UndoLog;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * A store that a {@link CountedLoop} makes to one element after another of one array. The undo log
 * gets a copy of them all before the loop starts, so the store needs no barrier, and the compiler
 * can make the loop as fast as the original.
 *
 * <pre>
 * before:      range = beginRun(the array, the first index, turns);  saved = the array
 * the store:   if (array == saved) the plain store; else the barrier;  last = index
 * on a throw:  cutRun(range, last)
 * </pre>
 *
 * The cut keeps the log to the words that were written, since plain code may own the others.
 */
public final class Run {

  /** The element types of the array stores, in the order of their opcodes. */
  private static final List<Type> ELEMENTS =
      List.of(Type.getArgumentTypes("(IJFD" + OBJECT + "BCS)V"));

  private final AbstractInsnNode store;
  private final List<AbstractInsnNode> array;
  private final List<AbstractInsnNode> index;
  private final int step;

  // Locals.
  private final int range;
  private final int saved;
  private final int last;
  private final int scratch;

  private Run(CountedLoop loop, int start, int middle, int end, int at, MethodNode method) {
    store = loop.insns.get(at);
    array = loop.insns.subList(start, middle);
    index = loop.insns.subList(middle, end);
    step = loop.step;
    range = method.maxLocals++;
    saved = method.maxLocals++;
    last = method.maxLocals++;
    scratch = method.maxLocals;
    method.maxLocals += 3;
  }

  static boolean isArrayStore(AbstractInsnNode insn) {
    return insn.getOpcode() >= IASTORE && insn.getOpcode() <= SASTORE;
  }

  /**
   * Returns a loop's runs, given the height of the stack before each of the method's instructions.
   */
  static List<Run> allIn(CountedLoop loop, MethodNode method, int[] heights) {
    List<Run> runs = new ArrayList<>();
    int[] own = new int[loop.insns.size()];
    for (int at = 0; at < own.length; at++) {
      own[at] = heights[method.instructions.indexOf(loop.insns.get(at))];
      if (own[0] == 0
          && own[at] == 3
          && runs.size() < UndoLog.OPEN_RANGES
          && isArrayStore(loop.insns.get(at))
          && loop.alwaysReaches(loop.insns.get(at))) {
        int end = lastWithHeight(2, own, at);
        int middle = lastWithHeight(1, own, end);
        int start = lastWithHeight(0, own, middle);
        if (loop.isStraight(loop.insns.get(start), loop.insns.get(end))
            && loop.isInvariant(loop.insns.subList(start, middle))
            && followsCounter(loop, loop.insns.subList(middle, end))) {
          runs.add(new Run(loop, start, middle, end, at, method));
        }
      }
    }
    return runs;
  }

  /** An operand's code starts at the last place where only the operands before it are pushed. */
  private static int lastWithHeight(int height, int[] heights, int before) {
    int at = Math.max(0, before - 1);
    while (at > 0 && heights[at] != height) {
      at--;
    }
    return at;
  }

  /** Tells whether the index is the counter, give or take something fixed. */
  private static boolean followsCounter(CountedLoop loop, List<AbstractInsnNode> index) {
    int end = index.size() - 1;
    if (end < 2) {
      return end == 0 && loop.loadsCounter(index.get(0));
    }
    int operation = index.get(end).getOpcode();
    return loop.loadsCounter(index.get(0))
        ? (operation == IADD || operation == ISUB) && loop.isInvariant(index.subList(1, end))
        : operation == IADD
            && loop.loadsCounter(index.get(end - 1))
            && loop.isInvariant(index.subList(0, end - 1));
  }

  /** Emits what comes before any run of the loop is saved. No array is the transaction. */
  void reset(Emitter code, int tx) {
    code.op(ACONST_NULL).local(ASTORE, range).local(ALOAD, tx).local(ASTORE, saved);
    code.push(0).local(ISTORE, last);
  }

  /**
   * Emits the saving. If the operands fail here, they will in the loop too, when their time comes.
   */
  TryCatchBlockNode begin(Emitter code, int turns, int tx) {
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    LabelNode failed = new LabelNode();
    LabelNode done = new LabelNode();
    code.add(start)
        .copy(array)
        .local(ASTORE, scratch)
        .copy(index)
        .local(ISTORE, scratch + 1)
        .add(end);
    code.local(ILOAD, scratch + 1).push(step).op(ISUB).local(ISTORE, last);
    code.local(ALOAD, scratch)
        .local(ILOAD, scratch + 1)
        .local(ILOAD, turns)
        .push(step)
        .local(ALOAD, tx);
    code.bridge("beginRun", "(" + OBJECT + "III" + OBJECT + ")" + OBJECT);
    code.op(DUP).local(ASTORE, range).jump(IFNULL, done);
    code.local(ALOAD, scratch).local(ASTORE, saved).jump(GOTO, done);
    code.add(failed).op(POP).add(done);
    return new TryCatchBlockNode(start, end, failed, "java/lang/RuntimeException");
  }

  /** Puts the plain store beside the one that has a barrier. */
  void rewriteStore(InsnList insns) {
    Type element = ELEMENTS.get(store.getOpcode() - IASTORE);
    int value = scratch + 1;
    LabelNode guarded = new LabelNode();
    LabelNode done = new LabelNode();
    Emitter code = new Emitter().local(element.getOpcode(ISTORE), value).local(ISTORE, scratch);
    code.op(DUP).local(ALOAD, saved).jump(IF_ACMPNE, guarded);
    if (store.getOpcode() == BASTORE) {
      code.local(ILOAD, scratch).local(ILOAD, value).bridge("storeByte", "(" + OBJECT + "II)V");
    } else {
      code.add(new TypeInsnNode(CHECKCAST, "[" + element.getDescriptor()));
      code.local(ILOAD, scratch).local(element.getOpcode(ILOAD), value);
      code.add(new Unguarded.Store(store.getOpcode()));
    }
    code.jump(GOTO, done).add(guarded).local(ILOAD, scratch).local(element.getOpcode(ILOAD), value);
    insns.insertBefore(store, code.insns);
    insns.insert(store, new Emitter().add(done).local(ILOAD, scratch).local(ISTORE, last).insns);
  }

  void cut(Emitter code) {
    code.local(ALOAD, range).local(ILOAD, last).push(step).bridge("cutRun", "(" + OBJECT + "II)V");
  }
}
