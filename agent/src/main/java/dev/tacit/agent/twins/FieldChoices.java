package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;

import dev.tacit.agent.bytecode.Bytecode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives {@code c ? a.left : b.right} one barrier in place of two. Plain code compiles that to a
 * conditional move. A barrier in each arm would force a branch, which a search mispredicts at every
 * other step. So the arms only choose an address, and the read follows where they join.
 *
 * <pre>
 *       getfield left                 push the address of left       base, address, offset
 *       goto join                     goto join
 *       ...                           ...
 *       getfield right                push the address of right      base, address, offset
 * join:                         join: read                           value
 * </pre>
 */
final class FieldChoices {
  /** The two reads of each choice, and the label of its join. */
  private final Set<AbstractInsnNode> parts = new HashSet<>();

  FieldChoices(MethodNode method, Flavor flavor) {
    if (flavor != Flavor.LOGGED || !method.tryCatchBlocks.isEmpty()) {
      return; // there is no log to add to, or the join may lie outside a handler's range
    }
    Map<LabelNode, Integer> entries = new HashMap<>();
    for (AbstractInsnNode insn : method.instructions) {
      for (LabelNode target : Bytecode.targets(insn)) {
        entries.put(target, entries.getOrDefault(target, 0) + 1);
      }
    }
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof JumpInsnNode jump
          && jump.getOpcode() == GOTO
          && entries.getOrDefault(jump.label, 0) == 1
          && readsReference(jump.getPrevious())
          && readsReference(jump.label.getPrevious())) {
        parts.addAll(List.of(jump.getPrevious(), jump.label.getPrevious(), jump.label));
      }
    }
  }

  /** Translates the instruction if it is part of a choice, and tells whether it was. */
  boolean translate(AbstractInsnNode insn, AccessRewriter accesses) {
    if (parts.isEmpty() || !parts.contains(insn)) {
      return false;
    }
    if (insn instanceof FieldInsnNode field) {
      accesses.chooseField(field.owner, field.name, field.desc);
    } else {
      insn.accept(accesses);
      accesses.readChosenField();
    }
    return true;
  }

  private static boolean readsReference(@Nullable AbstractInsnNode insn) {
    return insn instanceof FieldInsnNode field
        && field.getOpcode() == GETFIELD
        && field.desc.length() > 1;
  }
}
