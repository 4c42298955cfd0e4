package dev.tacit.agent.tools;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.NOP;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Member;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Lets transactions work with Mockito. A call on a mock is opaque, since Mockito records it. But
 * the test for being a mock, which Mockito puts in every method of a mocked class, is harmless; and
 * when a spy calls its real method, it is sent to the twin, so that its writes can be undone.
 */
public final class Mocks {
  /** The class of Mockito's that calls real methods. */
  public static final String ADVICE = "org/mockito/internal/creation/bytebuddy/MockMethodAdvice";

  private static final String CALL_REAL =
      "(Ljava/lang/reflect/Method;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;";
  private static final Set<String> TESTS =
      Set.of("isMock", "isMocked", "isMockedStatic", "isOverridden", "isConstructorMock");

  private Mocks() {}

  /** Tells whether a method is Mockito's or Byte Buddy's. */
  public static boolean owns(Member method) {
    String owner = Names.internal(method.owner());
    return owner.startsWith("org/mockito/") || owner.startsWith("net/bytebuddy/");
  }

  /** Tells whether such a method only asks whether an object is a mock. */
  public static boolean isTestForMock(Member method) {
    String owner = Names.internal(method.owner());
    return owner.equals(ADVICE)
        ? TESTS.contains(method.name())
        : owner.endsWith("/MockMethodDispatcher") && method.name().startsWith("get");
  }

  /** Makes {@code tryInvoke} start with {@code if (inTransaction()) return callTwin(...)}. */
  public static byte[] redirectRealCalls(byte[] advice) {
    ClassReader reader = new ClassReader(advice);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
            boolean callsReal =
                (access & ACC_STATIC) != 0
                    && name.equals("tryInvoke")
                    && descriptor.equals(CALL_REAL);
            return callsReal ? new Redirection(code) : code;
          }
        },
        0);
    return writer.toByteArray();
  }

  private static final class Redirection extends MethodVisitor {
    Redirection(MethodVisitor next) {
      super(ASM9, next);
    }

    @Override
    public void visitCode() {
      Label outside = new Label();
      mv.visitCode();
      Bytecode.callBridge(mv, "inTransaction", "()Z");
      mv.visitJumpInsn(IFEQ, outside);
      Bytecode.load(mv, Bytecode.operands(CALL_REAL, false), 0);
      Bytecode.callBridge(mv, "callTwin", CALL_REAL);
      mv.visitInsn(ARETURN);
      mv.visitLabel(outside);
      mv.visitFrame(F_SAME, 0, null, 0, null);
      mv.visitInsn(NOP); // the original may have a frame at its start too
    }
  }
}
