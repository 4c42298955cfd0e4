package dev.tacit.agent.debug;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.tacit.agent.bytecode.Bytecode;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/**
 * An instruction of a method that serves as its own twin, as its call site names it. A
 * concatenation has its recipe for a name.
 */
public record Operation(
    int opcode, String owner, String name, String descriptor, boolean inInterface) {
  /** The name of the one bootstrap method that has a version for transactions. */
  public static final String CONCATENATION = "makeConcatWithConstants";

  /** Reads what {@link #toConstants} wrote. */
  public static Operation of(Object[] constants) {
    return new Operation(
        (Integer) constants[0],
        (String) constants[1],
        (String) constants[2],
        (String) constants[3],
        (Integer) constants[4] != 0);
  }

  Object[] toConstants() {
    return new Object[] {opcode, owner, name, descriptor, inInterface ? 1 : 0};
  }

  /** Tells whether it stands for a {@code new} and the call of its constructor. */
  public boolean constructs() {
    return opcode == INVOKESPECIAL && name.equals("<init>");
  }

  /** Returns a static method of this descriptor that has nothing but the instruction. */
  public MethodNode alone(String methodDescriptor) {
    MethodNode method = new MethodNode(ACC_STATIC, "operation", methodDescriptor, null, null);
    method.maxLocals = Bytecode.load(method, Type.getArgumentTypes(methodDescriptor), 0);
    if (opcode == INVOKEDYNAMIC) {
      method.visitInvokeDynamicInsn(
          CONCATENATION,
          descriptor,
          new Handle(H_INVOKESTATIC, owner, CONCATENATION, "()V", false),
          name);
    } else if (owner.isEmpty()) {
      method.visitInsn(opcode);
    } else {
      method.visitFieldInsn(opcode, owner, name, descriptor);
    }
    method.visitInsn(Type.getReturnType(methodDescriptor).getOpcode(IRETURN));
    return method;
  }
}
