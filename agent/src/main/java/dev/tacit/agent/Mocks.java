package dev.tacit.agent;

import static org.objectweb.asm.Opcodes.*;

import dev.tacit.stm.internal.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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
final class Mocks {
  /** The class of Mockito's that calls real methods. */
  static final String ADVICE = "org/mockito/internal/creation/bytebuddy/MockMethodAdvice";

  private static final String CALL_REAL =
      "(Ljava/lang/reflect/Method;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;";
  private static final Set<String> TESTS =
      Set.of("isMock", "isMocked", "isMockedStatic", "isOverridden", "isConstructorMock");

  private Mocks() {}

  /** Returns the treatment of a method of Mockito or Byte Buddy, and null for any other. */
  static @Nullable Treatment treatmentOf(Member method) {
    String owner = Names.internal(method.owner());
    if (!owner.startsWith("org/mockito/") && !owner.startsWith("net/bytebuddy/")) {
      return null;
    }
    boolean isTest =
        owner.equals(ADVICE)
            ? TESTS.contains(method.name())
            : owner.endsWith("/MockMethodDispatcher") && method.name().startsWith("get");
    return isTest ? Treatment.LOADING : Treatment.OPAQUE;
  }

  /** Makes {@code tryInvoke} start with {@code if (inTransaction()) return callTwin(...)}. */
  static byte[] redirectRealCalls(byte[] advice) {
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

  /** Does what {@code Method.invoke} does, but in the running transaction. */
  static @Nullable Object callTwin(Method method, @Nullable Object receiver, Object[] arguments)
      throws Throwable {
    MethodHandle twin = Linking.suspended(() -> twinOf(method, receiver));
    List<@Nullable Object> operands = new ArrayList<>(Arrays.asList(arguments));
    MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    if (receiver != null) {
      operands.add(0, receiver);
      type = type.insertParameterTypes(0, Object.class);
    }
    operands.add(Objects.requireNonNull(Txn.running()));
    type = type.appendParameterTypes(Object.class).erase();
    return MethodHandles.explicitCastArguments(twin, type).invokeWithArguments(operands);
  }

  private static MethodHandle twinOf(Method method, @Nullable Object receiver) {
    Member named = Member.of(method);
    return Targets.of(
        receiver == null ? named : Selection.select(named.owner(), named, receiver.getClass()),
        false);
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
