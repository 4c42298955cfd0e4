package dev.tacit.agent.load;

import static dev.tacit.agent.bytecode.Bytecode.BRIDGE;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT;
import static dev.tacit.agent.bytecode.Bytecode.OBJECT_NAME;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_STRICT;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_APPEND;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.F_SAME1;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.V1_6;
import static org.objectweb.asm.Opcodes.V1_7;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.bytecode.Parameters;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.codegen.Dump;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Moves the body of each {@code @Atomic} method to a private synthetic method, where it waits to be
 * twinned, and leaves the transaction loop in its place:
 *
 * <pre>
 * tx = acquire();
 * for (;;) {
 *   direct = begin(tx, "Bank.transfer", monitor);
 *   try {
 *     result = direct ? directTwin(arguments, tx) : loggedTwin(arguments, tx);
 *   } catch (Throwable t) { recover(t, tx); continue; }
 *   if (commit(tx)) return result;
 * }
 * </pre>
 *
 * On a JDK that has {@code Thread.stop}, a handler around the loop clears up after that. The stub
 * keeps the method's modifiers, signature and annotations. Private methods do not count towards the
 * default {@code serialVersionUID}.
 */
public final class AtomicStubs extends ClassVisitor {
  /** Starts the name of a method that {@code guard} adds, whose call is taken out of the body. */
  public static final String TRIPWIRE = "$tacitGuard$";

  static final String LINK_BODY = "linkBody";

  private static final String BODY_LOOKUP =
      "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;Z)Ljava/lang/invoke/MethodHandle;";
  private static final String BODY_BOOTSTRAP =
      "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
          + "Ljava/lang/String;I)Ljava/lang/invoke/CallSite;";

  private static final boolean THREADS_CAN_STOP = Runtime.version().feature() < 20;
  private static final String THROWABLE = "java/lang/Throwable";

  private final Set<String> atomicMethods;
  private final String owner;
  private final int version;
  private final boolean keepsBodies;

  private AtomicStubs(
      ClassVisitor next, ClassReader reader, Set<String> atomicMethods, boolean keepsBodies) {
    super(ASM9, next);
    this.atomicMethods = atomicMethods;
    this.keepsBodies = keepsBodies;
    this.owner = reader.getClassName();
    this.version = ClassFile.majorVersion(reader);
  }

  /**
   * Returns the rewritten class, or null if it has no method to rewrite. {@link EarlyClasses} go
   * without their bodies.
   */
  static byte @Nullable [] rewrite(byte[] classFile, boolean keepsBodies) {
    ClassReader reader = ClassFile.parse(classFile);
    Set<String> atomic = new HashSet<>();
    for (Outline.Method method : new Outline(reader).methodsToRewrite()) {
      String fault = method.fault();
      if (fault != null) {
        throw new Unsupported("method " + method.name + " " + fault);
      }
      atomic.add(method.name + method.descriptor);
    }
    if (atomic.isEmpty()) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new AtomicStubs(writer, reader, atomic, keepsBodies), 0);
    byte[] rewritten = writer.toByteArray();
    Dump.write(reader.getClassName(), rewritten);
    return rewritten;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!atomicMethods.contains(name + descriptor)) {
      return method;
    }
    int bodyAccess = ACC_PRIVATE | ACC_SYNTHETIC | (access & (ACC_STATIC | ACC_STRICT));
    MethodVisitor body =
        keepsBodies
            ? super.visitMethod(bodyAccess, Names.BODY_PREFIX + name, descriptor, null, null)
            : null;
    return new MethodVisitor(ASM9, method) {
      private int firstLine;

      @Override
      public void visitCode() {
        mv = body; // annotations have been visited by now, and went to the stub
        super.visitCode();
      }

      @Override
      public void visitMethodInsn(
          int opcode, String type, String callee, String desc, boolean isInterface) {
        if (callee.startsWith(TRIPWIRE)) {
          super.visitInsn(NOP); // another tool may have put a frame or a handler's range here
        } else {
          super.visitMethodInsn(opcode, type, callee, desc, isInterface);
        }
      }

      @Override
      public void visitLineNumber(int line, Label start) {
        firstLine = firstLine == 0 ? line : firstLine;
        super.visitLineNumber(line, start);
      }

      @Override
      public void visitEnd() {
        super.visitEnd();
        writeLoop(method, access, name, descriptor, firstLine);
      }
    };
  }

  private void writeLoop(MethodVisitor code, int access, String name, String descriptor, int line) {
    Type[] operands = Bytecode.operands(descriptor, (access & ACC_STATIC) == 0);
    Type result = Type.getReturnType(descriptor);
    int tx = Bytecode.slots(operands);
    int outerDepth = tx + 1;
    int saved = tx + 2;
    Label entry = new Label();
    Label attempt = new Label();
    Label call = new Label();
    Label returned = new Label();
    Label thrown = new Label();
    Label stopped = new Label();

    code.visitCode();
    code.visitTryCatchBlock(call, returned, thrown, null);
    if (THREADS_CAN_STOP) {
      code.visitTryCatchBlock(attempt, stopped, stopped, "java/lang/ThreadDeath");
    }
    code.visitLabel(entry);
    if (line != 0) {
      code.visitLineNumber(line, entry);
    }
    Bytecode.callBridge(code, "acquire", "()" + OBJECT);
    code.visitInsn(DUP);
    code.visitVarInsn(ASTORE, tx);
    Bytecode.callBridge(code, "depth", "(" + OBJECT + ")I");
    code.visitVarInsn(ISTORE, outerDepth);

    code.visitLabel(attempt);
    if (version >= V1_6) {
      code.visitFrame(F_APPEND, 2, new Object[] {OBJECT_NAME, Opcodes.INTEGER}, 0, null);
    }
    begin(code, access, name, tx);
    code.visitLabel(call);
    callEitherTwin(code, name, descriptor, operands, returned);
    if (result.getSize() > 0) {
      code.visitVarInsn(result.getOpcode(ISTORE), saved);
    }
    code.visitVarInsn(ALOAD, tx);
    Bytecode.callBridge(code, "commit", "(" + OBJECT + ")Z");
    code.visitJumpInsn(IFEQ, attempt);
    if (result.getSize() > 0) {
      code.visitVarInsn(result.getOpcode(ILOAD), saved);
      Bytecode.cast(code, result);
    }
    code.visitInsn(result.getOpcode(IRETURN));

    arrive(code, thrown, THROWABLE);
    code.visitVarInsn(ALOAD, tx);
    Bytecode.callBridge(code, "recover", "(L" + THROWABLE + ";" + OBJECT + ")V");
    code.visitJumpInsn(GOTO, attempt);
    if (THREADS_CAN_STOP) {
      arrive(code, stopped, THROWABLE);
      code.visitInsn(DUP);
      code.visitVarInsn(ALOAD, tx);
      code.visitVarInsn(ILOAD, outerDepth);
      Bytecode.callBridge(code, "stopped", "(L" + THROWABLE + ";" + OBJECT + "I)V");
      code.visitInsn(ATHROW);
    }
    code.visitMaxs(tx + 4, tx + 4);
    code.visitEnd();
  }

  private void begin(MethodVisitor code, int access, String name, int tx) {
    code.visitVarInsn(ALOAD, tx);
    code.visitLdcInsn(Names.simple(owner) + "." + name);
    if (Names.isSnapshot(owner, name)) {
      Bytecode.callBridge(code, "beginSnapshot", "(" + OBJECT + "Ljava/lang/String;)Z");
      return;
    }
    if ((access & ACC_SYNCHRONIZED) == 0) {
      code.visitInsn(ACONST_NULL);
    } else if ((access & ACC_STATIC) != 0) {
      code.visitLdcInsn(Type.getObjectType(owner));
    } else {
      code.visitVarInsn(ALOAD, 0);
    }
    Bytecode.callBridge(code, "begin", "(" + OBJECT + "Ljava/lang/String;" + OBJECT + ")Z");
  }

  private void callEitherTwin(
      MethodVisitor code, String name, String descriptor, Type[] operands, Label returned) {
    Label logged = new Label();
    code.visitJumpInsn(IFEQ, logged);
    callBody(code, name, descriptor, operands, true);
    code.visitJumpInsn(GOTO, returned);
    arrive(code, logged, null);
    callBody(code, name, descriptor, operands, false);
    arrive(
        code,
        returned,
        switch (Type.getReturnType(descriptor).getSort()) {
          case Type.VOID -> null;
          case Type.LONG -> Opcodes.LONG;
          case Type.FLOAT -> Opcodes.FLOAT;
          case Type.DOUBLE -> Opcodes.DOUBLE;
          case Type.ARRAY, Type.OBJECT -> OBJECT_NAME;
          default -> Opcodes.INTEGER;
        });
  }

  /** Places a label at which the stack holds at most one value, of this type. */
  private void arrive(MethodVisitor code, Label label, @Nullable Object type) {
    code.visitLabel(label);
    if (version >= V1_6) {
      code.visitFrame(
          type == null ? F_SAME : F_SAME1, 0, null, type == null ? 0 : 1, new Object[] {type});
    }
  }

  private void callBody(
      MethodVisitor code, String name, String descriptor, Type[] operands, boolean direct) {
    String erased = Bytecode.twinDescriptor(operands, Type.getReturnType(descriptor));
    if (version < V1_7) {
      code.visitLdcInsn(Type.getObjectType(owner));
      code.visitLdcInsn(name);
      code.visitLdcInsn(descriptor);
      code.visitInsn(direct ? ICONST_1 : ICONST_0);
      Bytecode.callBridge(code, "body", BODY_LOOKUP);
    }
    Parameters.pass(code, operands, 0);
    code.visitVarInsn(ALOAD, Bytecode.slots(operands));
    if (version < V1_7) {
      code.visitMethodInsn(INVOKEVIRTUAL, Bytecode.METHOD_HANDLE, "invokeExact", erased, false);
    } else {
      Handle bootstrap = new Handle(H_INVOKESTATIC, BRIDGE, LINK_BODY, BODY_BOOTSTRAP, false);
      code.visitInvokeDynamicInsn(name, erased, bootstrap, descriptor, direct ? 1 : 0);
    }
  }
}
