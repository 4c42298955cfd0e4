package dev.tacit.agent.bytecode;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * How a method's operands reach its twin. The JVM allows 255 slots, and a twin's own parameters and
 * the method handles on the way to it take some. So a <i>wide</i> method passes only its first
 * operand, on which a call may dispatch, as it is. The rest go in an array, erased and boxed.
 */
public final class Parameters {
  private static final int MAX_SLOTS = 240;

  private Parameters() {}

  public static boolean areWide(Type[] operands) {
    return Bytecode.slots(operands) > MAX_SLOTS;
  }

  /** Returns the types that the twin takes, ahead of the transaction. */
  static Type[] passed(Type[] operands) {
    return areWide(operands) ? new Type[] {operands[0], Bytecode.OBJECT_TYPE} : operands;
  }

  /** Pushes operands from consecutive locals, as the twin takes them. */
  public static void pass(MethodVisitor code, Type[] operands, int firstSlot) {
    if (!areWide(operands)) {
      Bytecode.load(code, operands, firstSlot);
      return;
    }
    int slot = Bytecode.load(code, new Type[] {operands[0]}, firstSlot);
    code.visitIntInsn(SIPUSH, operands.length - 1);
    code.visitTypeInsn(ANEWARRAY, Bytecode.OBJECT_NAME);
    for (int i = 1; i < operands.length; i++) {
      Type type = erased(operands[i]);
      code.visitInsn(DUP);
      code.visitIntInsn(SIPUSH, i - 1);
      code.visitVarInsn(type.getOpcode(ILOAD), slot);
      if (!Bytecode.isReference(type)) {
        Type box = Bytecode.boxOf(type);
        String valueOf = Type.getMethodDescriptor(box, type);
        code.visitMethodInsn(INVOKESTATIC, box.getInternalName(), "valueOf", valueOf, false);
      }
      code.visitInsn(AASTORE);
      slot += type.getSize();
    }
  }

  /** Starts a twin: puts the operands in the original's locals, and the transaction in this one. */
  public static void receive(MethodVisitor code, Type[] operands, int tx) {
    int parameter = Bytecode.slots(passed(operands));
    if (parameter != tx) {
      code.visitVarInsn(ALOAD, parameter);
      code.visitVarInsn(ASTORE, tx);
    }
    if (areWide(operands)) {
      unpack(code, operands);
    }
  }

  private static void unpack(MethodVisitor code, Type[] operands) {
    int slot = operands[0].getSize();
    code.visitVarInsn(ALOAD, slot);
    code.visitTypeInsn(CHECKCAST, "[" + Bytecode.OBJECT);
    for (int i = 1; i < operands.length; i++) {
      Type type = erased(operands[i]);
      code.visitInsn(DUP);
      code.visitIntInsn(SIPUSH, i - 1);
      code.visitInsn(AALOAD);
      if (!Bytecode.isReference(type)) {
        String box = Bytecode.boxOf(type).getInternalName();
        code.visitTypeInsn(CHECKCAST, box);
        code.visitMethodInsn(INVOKEVIRTUAL, box, type.getClassName() + "Value", "()" + type, false);
      }
      code.visitVarInsn(type.getOpcode(ISTORE), slot);
      slot += type.getSize();
    }
    code.visitInsn(POP);
  }

  private static Type erased(Type type) {
    return Type.getType(Bytecode.erasedClass(type));
  }
}
