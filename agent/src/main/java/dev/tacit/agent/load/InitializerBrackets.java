package dev.tacit.agent.load;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_6;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.classes.ClassFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Makes a class initializer step outside whatever transaction sets it off:
 *
 * <pre>
 * enterInitializer();
 * try { the original } finally { leaveInitializer(); }
 * </pre>
 *
 * A twin does that itself before it uses a class, but plain code in a transaction gives no sign.
 * The other way to know is to walk the stack, which every block and every access that plain code
 * starts would have to do.
 */
final class InitializerBrackets extends MethodVisitor {
  static final String INITIALIZER = "<clinit>";

  private final Label start = new Label();
  private final boolean hasFrames;

  private InitializerBrackets(MethodVisitor next, boolean hasFrames) {
    super(ASM9, next);
    this.hasFrames = hasFrames;
  }

  /** Returns the class with its initializer in brackets. Other methods are copied unread. */
  static byte[] add(byte[] classFile) {
    ClassReader reader = ClassFile.parse(classFile);
    boolean hasFrames = ClassFile.majorVersion(reader) >= V1_6;
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals(INITIALIZER) ? new InitializerBrackets(next, hasFrames) : next;
          }
        },
        0);
    return writer.toByteArray();
  }

  @Override
  public void visitCode() {
    super.visitCode();
    Bytecode.callBridge(mv, "enterInitializer", "()V");
    super.visitLabel(start);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == RETURN) {
      leave();
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    Label thrown = new Label();
    super.visitLabel(thrown);
    super.visitTryCatchBlock(
        start, thrown, thrown, null); // last, so that the original's come first
    if (hasFrames) {
      super.visitFrame(F_FULL, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
    }
    leave();
    super.visitInsn(ATHROW);
    super.visitMaxs(Math.max(maxStack, 1), maxLocals);
  }

  private void leave() {
    Bytecode.callBridge(mv, "leaveInitializer", "()V");
  }
}
