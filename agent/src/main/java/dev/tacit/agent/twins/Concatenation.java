package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.NEW;

import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.bytecode.Bytecode;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Emits string concatenation. Objects become strings through the transaction; after that all is
 * immutable, and a plain builder that never escapes joins the pieces.
 */
final class Concatenation {
  static final String FACTORY = "java/lang/invoke/StringConcatFactory";
  static final char ARGUMENT = '\1';
  static final Handle WITH_RECIPE =
      new Handle(H_INVOKESTATIC, FACTORY, "makeConcatWithConstants", "()V", false);

  private static final char CONSTANT = '\2';
  private static final String BUILDER = "java/lang/StringBuilder";
  private static final String STRING = "Ljava/lang/String;";

  private Concatenation() {}

  /** Replaces the operands on the stack by the string. {@code twinned} rewrites calls. */
  static void emit(
      MethodVisitor twinned, MethodVisitor plain, String descriptor, Object[] recipe, int scratch) {
    Type[] operands = Type.getArgumentTypes(descriptor);
    int[] slots = Bytecode.spill(plain, operands, scratch);
    for (int i = 0; i < operands.length; i++) {
      if (!Values.isAlwaysImmutable(operands[i])) {
        plain.visitVarInsn(ALOAD, slots[i]);
        twinned.visitMethodInsn(
            INVOKESTATIC, "java/lang/String", "valueOf", "(" + OBJECT + ")" + STRING, false);
        plain.visitVarInsn(ASTORE, slots[i]);
      }
    }
    plain.visitTypeInsn(NEW, BUILDER);
    plain.visitInsn(DUP);
    plain.visitMethodInsn(INVOKESPECIAL, BUILDER, "<init>", "()V", false);

    String pattern =
        recipe.length > 0 ? (String) recipe[0] : String.valueOf(ARGUMENT).repeat(operands.length);
    StringBuilder text = new StringBuilder();
    int operand = 0;
    int constant = 1;
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      if (c == ARGUMENT) {
        appendText(plain, text);
        plain.visitVarInsn(operands[operand].getOpcode(ILOAD), slots[operand]);
        append(plain, parameterFor(operands[operand++]));
      } else if (c == CONSTANT) {
        appendText(plain, text);
        appendText(plain, text.append(recipe[constant++]));
      } else {
        text.append(c);
      }
    }
    appendText(plain, text);
    plain.visitMethodInsn(INVOKEVIRTUAL, BUILDER, "toString", "()" + STRING, false);
  }

  private static String parameterFor(Type operand) {
    return switch (operand.getSort()) {
      case Type.BYTE, Type.SHORT -> "I";
      case Type.ARRAY, Type.OBJECT -> OBJECT;
      default -> operand.getDescriptor();
    };
  }

  private static void appendText(MethodVisitor code, StringBuilder text) {
    if (text.length() > 0) {
      code.visitLdcInsn(text.toString());
      append(code, STRING);
      text.setLength(0);
    }
  }

  private static void append(MethodVisitor code, String parameter) {
    String descriptor = "(" + parameter + ")L" + BUILDER + ";";
    code.visitMethodInsn(INVOKEVIRTUAL, BUILDER, "append", descriptor, false);
  }
}
