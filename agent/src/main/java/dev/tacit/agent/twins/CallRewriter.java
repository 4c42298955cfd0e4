package dev.tacit.agent.twins;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT_NAME;
import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.POP;

import dev.tacit.agent.boundary.Boundary;
import dev.tacit.agent.boundary.Values;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Scope;
import java.util.Arrays;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Turns each call into an {@code invokedynamic} that passes the transaction along. */
final class CallRewriter extends MethodVisitor {
  private final LazyLinks links;
  private final Scope scope;
  private final GeneratedClass twin;
  private final int tx;
  private final int scratch;

  /** Whether an old stub has fetched the twin of its body, and has yet to call it. */
  private boolean holdsBody;

  CallRewriter(LazyLinks links, GeneratedClass twin, int tx, int scratch) {
    super(ASM9, twin.code);
    this.links = links;
    this.scope = links.scope();
    this.twin = twin;
    this.tx = tx;
    this.scratch = scratch;
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == ATHROW || opcode == MONITORENTER) {
      checkNotNull();
    }
    if (opcode == ATHROW) {
      mv.visitTypeInsn(CHECKCAST, "java/lang/Throwable");
    }
    mv.visitInsn(opcode);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean inInterface) {
    if (owner.equals(BRIDGE) && name.equals("acquire")) {
      mv.visitVarInsn(ALOAD, tx);
    } else if (owner.equals(BRIDGE) || holdsBody) {
      holdsBody = name.equals("body");
      mv.visitMethodInsn(opcode, owner, name, descriptor, inInterface);
    } else if (owner.equals(OBJECT_NAME) && name.equals("<init>")) {
      mv.visitInsn(POP);
    } else if (name.equals("isTwin") && owner.replace('/', '.').equals(Boundary.BLOCKS)) {
      mv.visitInsn(ICONST_1);
    } else if (owner.equals(OBJECT_NAME) && name.equals("getClass")) {
      callPlain(INVOKEVIRTUAL, owner, name, descriptor);
    } else if (Values.canCallInline(scope.owner, opcode, owner, name, descriptor)) {
      callPlain(opcode, owner, name, descriptor);
    } else {
      Handle call = new Handle(Bytecode.handleKind(opcode), owner, name, descriptor, inInterface);
      Type[] operands = Bytecode.operands(descriptor, opcode != INVOKESTATIC);
      callTwin(name, operands, descriptor, links.call(call));
    }
  }

  /** Keeps the original instruction, and gives its operands their types back. */
  private void callPlain(int opcode, String owner, String name, String descriptor) {
    Type[] operands = Bytecode.operands(descriptor, opcode != INVOKESTATIC);
    if (opcode != INVOKESTATIC) {
      operands[0] = Type.getObjectType(owner);
    }
    int first = 0;
    while (first < operands.length && !Bytecode.isReference(operands[first])) {
      first++;
    }
    if (first < operands.length) {
      Type[] above = Arrays.copyOfRange(operands, first + 1, operands.length);
      int[] slots = Bytecode.spill(mv, above, scratch);
      if (opcode != INVOKESTATIC) {
        checkNotNull();
      }
      Bytecode.cast(mv, operands[first]);
      for (int i = 0; i < above.length; i++) {
        mv.visitVarInsn(above[i].getOpcode(ILOAD), slots[i]);
        Bytecode.cast(mv, above[i]);
      }
    }
    mv.visitMethodInsn(opcode, owner, name, descriptor, false);
  }

  /** The JVM would make the same check, but would describe the twin's code in its message. */
  private void checkNotNull() {
    mv.visitInsn(DUP);
    Bytecode.callBridge(mv, "checkNotNull", "(" + Bytecode.OBJECT + ")V");
  }

  private void callTwin(String name, Type[] operands, String original, GeneratedClass.Link link) {
    if (Parameters.areWide(operands)) {
      Bytecode.spill(mv, operands, scratch);
      Parameters.pass(mv, operands, scratch);
    }
    mv.visitVarInsn(ALOAD, tx);
    twin.invoke(name, Bytecode.twinDescriptor(operands, Type.getReturnType(original)), link);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    Type[] operands = Type.getArgumentTypes(descriptor);
    if (bootstrap.getOwner().equals(BRIDGE)) {
      String body = (String) arguments[0];
      twin.invoke(name, descriptor, links.body(name, body, (Integer) arguments[1] != 0));
    } else if (bootstrap.getOwner().equals(Concatenation.FACTORY)) {
      Concatenation.emit(this, mv, descriptor, arguments, scratch);
    } else if (Boundary.isHarmlessBootstrap(bootstrap)) {
      twin.invoke(
          name,
          Bytecode.erasedDescriptor(operands, Type.getReturnType(descriptor)),
          links.dynamicCall(name, descriptor, bootstrap, arguments));
    } else {
      callTwin(
          name, operands, descriptor, links.dynamicCall(name, descriptor, bootstrap, arguments));
    }
  }

  @Override
  public void visitLdcInsn(Object constant) {
    String descriptor;
    if (constant instanceof Handle) {
      descriptor = Bytecode.OBJECT;
    } else if (constant instanceof ConstantDynamic dynamic) {
      // The twin resolves the constant anew, which only gives the same object if that is known.
      if (!Boundary.isHarmlessBootstrap(dynamic.getBootstrapMethod())) {
        throw new Unsupported("it loads a dynamic constant whose bootstrap method is unknown");
      }
      descriptor = dynamic.getDescriptor();
    } else {
      mv.visitLdcInsn(constant);
      return;
    }
    twin.invoke(
        "constant",
        Bytecode.erasedDescriptor(new Type[0], Type.getType(descriptor)),
        links.constant(constant));
  }
}
