package dev.tacit.agent;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/**
 * Generates twins. The twin of a method does what the method does, through a transaction. It is the
 * one static method of a new class, and takes the receiver first and the transaction last.
 *
 * <p>A twin is <i>erased</i>: every reference in it is an {@code Object} to the verifier. So it
 * loads no class that the original would not, needs no cast after a read, and may hold an object
 * whose constructor has yet to run. It is safe because the original was verified. The checks that
 * the JVM makes while running stay, in the twin or in the bridge.
 *
 * <pre>
 * locals:  the original's | transaction | those that ControlFlow adds | scratch
 * </pre>
 */
final class Twins {
  private Twins() {}

  /** Returns the twin of a method, or throws {@link Unsupported}. */
  static MethodHandle of(Member method) {
    Class<?> owner = method.owner();
    if (method.is(Modifier.NATIVE)) {
      throw new Unsupported("it is native");
    }
    if (Lambdas.isLambda(owner)) {
      return generate(owner, null, Lambdas.rebuild(method), true);
    }
    ClassFile file = ClassFile.of(owner);
    // The JVM starts a stack trace below the exception's own constructors, but would not know
    // their twins. It does skip hidden frames.
    boolean fillsInTrace =
        Throwable.class.isAssignableFrom(owner)
            && (method.name().equals("<init>") || method.name().equals("fillInStackTrace"));
    MethodNode code = file.method(method.name(), method.descriptor());
    return generate(owner, file.source(), code, fillsInTrace);
  }

  /** Returns the twin of the body of an {@code @Atomic} method, under that method's name. */
  static MethodHandle ofBody(Class<?> owner, String name, String descriptor) {
    ClassFile file = ClassFile.of(owner);
    MethodNode body = file.method(AtomicStubs.BODY_PREFIX + name, descriptor);
    body.name = name;
    return generate(owner, file.source(), body, false);
  }

  private static MethodHandle generate(
      Class<?> owner, @Nullable String source, MethodNode method, boolean hidden) {
    Type[] operands = Bytecode.operands(method.desc, (method.access & ACC_STATIC) == 0);
    String descriptor = Bytecode.twinDescriptor(operands, Type.getReturnType(method.desc));
    GeneratedClass twin = new GeneratedClass(owner, source, method.name, descriptor);
    try {
      Records.expand(owner, method);
      Coverage.leaveProbesPlain(method);
      int tx = method.maxLocals++;
      ControlFlow.rewrite(owner, method, tx);
      moveTransaction(twin.code, Bytecode.slots(operands), tx);

      Scope scope = new Scope(owner);
      MethodVisitor invocations = new Invocations(scope, twin, tx, method.maxLocals);
      MethodVisitor accesses = new MemoryAccesses(scope, method.name, twin, tx, invocations);
      for (var handler : method.tryCatchBlocks) {
        twin.code.visitTryCatchBlock(
            handler.start.getLabel(),
            handler.end.getLabel(),
            handler.handler.getLabel(),
            handler.type);
      }
      method.instructions.accept(accesses);
      twin.code.visitMaxs(0, 0);
      return twin.define(hidden);
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      throw new Unsupported("it is too large to be rewritten, so split it into smaller methods");
    } catch (LinkageError | IndexOutOfBoundsException | NegativeArraySizeException e) {
      throw new Unsupported(Inspection.INVALID, e);
    }
  }

  private static void moveTransaction(MethodVisitor code, int parameter, int local) {
    code.visitCode();
    if (parameter != local) {
      code.visitVarInsn(ALOAD, parameter);
      code.visitVarInsn(ASTORE, local);
    }
  }
}
