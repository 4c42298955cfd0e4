package dev.tacit.agent.codegen;

import static org.objectweb.asm.Opcodes.ASM9;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;

/** Counts the calls that pass through it, for {@link Origins}. */
public final class CallCounter extends MethodVisitor {
  private int calls;

  CallCounter(@Nullable MethodVisitor next) {
    super(ASM9, next);
  }

  public int calls() {
    return calls;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean inInterface) {
    calls++;
    super.visitMethodInsn(opcode, owner, name, descriptor, inInterface);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    calls++;
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }
}
