package dev.tacit.agent.twins;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Member;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The accesses of a {@link Flavor#DIRECT} twin. They are meant to compile to what the original's
 * do, but for the undo log. So a load is the original instruction where the twin has the right to
 * it, and any other base is cast to its class, which tells the compiler what field an offset names.
 */
final class DirectAccesses extends AccessRewriter {
  private final String ownName;
  private final boolean typesReceiver;
  private @Nullable AbstractInsnNode previous;

  DirectAccesses(
      LazyLinks links, MethodNode method, GeneratedClass twin, int tx, MethodVisitor next) {
    super(links, method, twin, tx, next);
    ownName = Names.internal(scope.owner);
    typesReceiver = Bytecode.keepsReceiver(method) && scope.canName(ownName);
    if (typesReceiver) {
      code.visitVarInsn(ALOAD, 0);
      code.visitTypeInsn(CHECKCAST, ownName);
      code.visitVarInsn(ASTORE, 0);
    }
  }

  @Override
  void translate(AbstractInsnNode insn) {
    previous = insn.getPrevious();
    super.translate(insn);
  }

  /** Tells whether the top of the stack is {@code this}, which is not null and has its type. */
  private boolean isReceiver(String type) {
    return typesReceiver
        && type.equals(ownName)
        && previous instanceof VarInsnNode load
        && load.getOpcode() == ALOAD
        && load.var == 0;
  }

  @Override
  void loadLength() {
    if (previous instanceof FieldInsnNode field
        && field.getOpcode() != PUTFIELD
        && field.getOpcode() != PUTSTATIC
        && field.desc.startsWith("[")) {
      checkNotNull();
      code.visitTypeInsn(CHECKCAST, field.desc.length() == 2 ? field.desc : "[" + Bytecode.OBJECT);
      code.visitInsn(ARRAYLENGTH);
    } else {
      super.loadLength();
    }
  }

  @Override
  boolean loadAsItIs(int opcode, String owner, String name, String descriptor, Member field) {
    if (field.is(Modifier.VOLATILE)
        || !scope.isOpenToPackage(field)
        || (opcode == GETSTATIC && !isReadyStatic(owner, field))) {
      return false;
    }
    if (opcode == GETFIELD && !isReceiver(owner)) {
      checkNotNull();
      code.visitTypeInsn(CHECKCAST, owner);
    }
    code.visitFieldInsn(opcode, owner, name, descriptor);
    return true;
  }

  @Override
  void castBase(String owner, int slotsAbove) {
    if (!scope.canName(owner) || (slotsAbove == 0 && isReceiver(owner))) {
      return;
    }
    if (slotsAbove == 0) {
      code.visitTypeInsn(CHECKCAST, owner);
    } else if (slotsAbove == 1) {
      code.visitInsn(SWAP);
      code.visitTypeInsn(CHECKCAST, owner);
      code.visitInsn(SWAP);
    } else {
      code.visitInsn(DUP2_X1); // base, bits -> bits, base
      code.visitInsn(POP2);
      code.visitTypeInsn(CHECKCAST, owner);
      code.visitInsn(DUP_X2);
      code.visitInsn(POP);
    }
  }

  @Override
  void loadElement(int opcode, char type) {
    if (type == 'B') { // of bytes or of booleans
      super.loadElement(opcode, type);
      return;
    }
    code.visitInsn(SWAP);
    checkNotNull();
    code.visitTypeInsn(CHECKCAST, type == 'L' ? "[" + Bytecode.OBJECT : "[" + type);
    code.visitInsn(SWAP);
    code.visitInsn(opcode);
  }

  @Override
  String barrierFor(boolean reads) {
    return reads ? "load" : "store";
  }

  private void checkNotNull() {
    Bytecode.callBridge(code, "notNull", "(" + Bytecode.OBJECT + ")" + Bytecode.OBJECT);
  }
}
