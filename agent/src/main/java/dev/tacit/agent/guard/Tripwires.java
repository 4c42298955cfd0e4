package dev.tacit.agent.guard;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;

import dev.tacit.agent.classes.ClassFile;
import dev.tacit.agent.load.AtomicStubs;
import dev.tacit.agent.load.Outline;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Starts each {@code @Atomic} method with a call that throws, which the agent takes out:
 *
 * <pre>
 * &#64;Atomic void take() { $tacitGuard$take(); the body }
 * private static synthetic void $tacitGuard$take() { throw new LinkageError("... -javaagent ..."); }
 * </pre>
 *
 * The call needs no stack, local or branch, so frames stay valid and a coverage tool finds nothing
 * new to cover. A private method does not count towards the default {@code serialVersionUID}. The
 * code names nothing of Tacit's, whose jar may be as absent as its flag. Other methods are copied
 * unread.
 */
final class Tripwires extends ClassVisitor {
  private static final String ERROR = "java/lang/LinkageError";
  private static final String NO_OPERANDS = "()V";

  private final Outline type;
  private final Set<Outline.Method> unguarded;
  private final Set<String> names = new TreeSet<>();

  private Tripwires(ClassVisitor next, Outline type, Set<Outline.Method> unguarded) {
    super(ASM9, next);
    this.type = type;
    this.unguarded = unguarded;
  }

  /** Returns the guarded class, or null if it needs no change. */
  static byte @Nullable [] add(Compiled compiled) throws Refusal {
    byte[] classFile = compiled.bytes().array();
    try {
      Set<Outline.Method> unguarded = new HashSet<>(compiled.outline().methodsToRewrite());
      unguarded.removeIf(Tripwires::isGuarded);
      if (unguarded.isEmpty()) {
        return null;
      }
      ClassReader reader = ClassFile.parse(classFile);
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(new Tripwires(writer, compiled.outline(), unguarded), 0);
      return writer.toByteArray();
    } catch (MethodTooLargeException e) {
      throw new Refusal("method " + e.getMethodName() + " is too large, so split it");
    } catch (ClassTooLargeException e) {
      throw new Refusal("the class is too large, so split it");
    } catch (RuntimeException e) {
      throw Compiled.refusal(classFile);
    }
  }

  /** Another tool may have put code before the call. */
  private static boolean isGuarded(Outline.Method method) {
    for (AbstractInsnNode insn : method.code().instructions) {
      if (insn instanceof MethodInsnNode call && call.name.startsWith(AtomicStubs.TRIPWIRE)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!unguarded.contains(type.method(name, descriptor))) {
      return next;
    }
    names.add(name);
    return new MethodVisitor(ASM9, next) {
      @Override
      public void visitCode() {
        super.visitCode();
        String tripwire = AtomicStubs.TRIPWIRE + name;
        visitMethodInsn(INVOKESTATIC, type.name(), tripwire, NO_OPERANDS, type.is(ACC_INTERFACE));
      }
    };
  }

  @Override
  public void visitEnd() {
    for (String name : names) {
      if (type.method(AtomicStubs.TRIPWIRE + name, NO_OPERANDS) == null) {
        writeTripwire(name);
      }
    }
    super.visitEnd();
  }

  private void writeTripwire(String name) {
    int access = ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC;
    MethodVisitor code =
        super.visitMethod(access, AtomicStubs.TRIPWIRE + name, NO_OPERANDS, null, null);
    code.visitCode();
    code.visitTypeInsn(NEW, ERROR);
    code.visitInsn(DUP);
    code.visitLdcInsn(
        type.name().replace('/', '.')
            + "."
            + name
            + " is @Atomic, but its class was loaded without Tacit's agent; start the JVM with"
            + " -javaagent:tacit-agent.jar");
    code.visitMethodInsn(INVOKESPECIAL, ERROR, "<init>", "(Ljava/lang/String;)V", false);
    code.visitInsn(ATHROW);
    code.visitMaxs(3, 0);
    code.visitEnd();
  }
}
