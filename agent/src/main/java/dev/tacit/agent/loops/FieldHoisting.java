package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Emitter;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Loads a reference field once, ahead of the loop that reads it. A twin reaches a private one
 * through {@code Unsafe}, and the compiler will not hoist that. Only loads that cannot fail are
 * moved: those of static fields, and of fields of {@code this}.
 */
final class FieldHoisting {
  private final MethodNode method;
  private final Emitter ahead;
  private final boolean keepsReceiver;
  private final Map<String, Integer> locals = new HashMap<>();

  private FieldHoisting(MethodNode method, Emitter ahead) {
    this.method = method;
    this.ahead = ahead;
    this.keepsReceiver = Bytecode.keepsReceiver(method);
  }

  /** Hoists what a counted loop reads and does not write. */
  static void unwritten(MethodNode method, CountedLoop loop, Emitter ahead) {
    FieldHoisting hoisting = new FieldHoisting(method, ahead);
    for (AbstractInsnNode insn : loop.insns) {
      if (insn instanceof FieldInsnNode field && hoisting.canMove(field) && !loop.writes(field)) {
        hoisting.move(field);
      }
    }
  }

  /** Hoists the final instance fields that any loop reads. */
  static void finals(MethodNode method, KnownFields fields, Emitter ahead) {
    FieldHoisting hoisting = new FieldHoisting(method, ahead);
    BitSet looping = Loops.bodiesIn(method);
    AbstractInsnNode[] insns = method.instructions.toArray();
    for (int at = looping.nextSetBit(0); at >= 0; at = looping.nextSetBit(at + 1)) {
      if (insns[at] instanceof FieldInsnNode field
          && field.getOpcode() == GETFIELD
          && hoisting.canMove(field)
          && fields.isFinal(field)) {
        hoisting.move(field);
      }
    }
  }

  private boolean canMove(FieldInsnNode field) {
    if (field instanceof Unguarded || field.desc.length() == 1) {
      return false;
    }
    return field.getOpcode() == GETSTATIC
        || (field.getOpcode() == GETFIELD
            && keepsReceiver
            && field.getPrevious() instanceof VarInsnNode base
            && base.getOpcode() == ALOAD
            && base.var == 0);
  }

  private void move(FieldInsnNode field) {
    String key = field.owner + "." + field.name + field.desc;
    Integer local = locals.get(key);
    if (local == null) {
      local = method.maxLocals++;
      locals.put(key, local);
      ahead.copy(
          field.getOpcode() == GETSTATIC ? List.of(field) : List.of(field.getPrevious(), field));
      ahead.local(ASTORE, local);
    }
    method.instructions.set(field, new Unguarded.Load(field, local));
  }
}
