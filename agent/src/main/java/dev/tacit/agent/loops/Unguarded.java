package dev.tacit.agent.loops;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.POP;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnNode;

/**
 * An access that has no barrier in the twin. To an analysis it is still the original instruction.
 */
public interface Unguarded {
  /** Emits what the twin has in its place. */
  void emit(MethodVisitor twin);

  /** A store to an element that the undo log has already. */
  final class Store extends InsnNode implements Unguarded {
    Store(int opcode) {
      super(opcode);
    }

    @Override
    public void emit(MethodVisitor twin) {
      accept(twin);
    }
  }

  /** A load of a reference that is in a local already. */
  final class Load extends FieldInsnNode implements Unguarded {
    private final int local;

    Load(FieldInsnNode field, int local) {
      super(field.getOpcode(), field.owner, field.name, field.desc);
      this.local = local;
    }

    @Override
    public void emit(MethodVisitor twin) {
      if (opcode == GETFIELD) {
        twin.visitInsn(POP);
      }
      twin.visitVarInsn(ALOAD, local);
    }
  }
}
