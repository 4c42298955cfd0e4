package scenarios;

import static dev.tacit.agent.asm.Opcodes.*;

import dev.tacit.agent.asm.ClassWriter;
import dev.tacit.agent.asm.MethodVisitor;
import java.util.function.Consumer;

/** Writes class {@code gen.Job}: a {@code Runnable} with a public field {@code int count}. */
final class Generated {
  static final String JOB = "gen/Job";

  private final ClassWriter writer;

  Generated(int version) {
    boolean needsFrames = (version & 0xffff) >= V1_7;
    writer = new ClassWriter(needsFrames ? ClassWriter.COMPUTE_FRAMES : ClassWriter.COMPUTE_MAXS);
    writer.visit(version, ACC_PUBLIC | ACC_SUPER, JOB, null, "java/lang/Object", new String[] {"java/lang/Runnable"});
    writer.visitField(ACC_PUBLIC, "count", "I", null, null);
    method("<init>", false, code -> {
      code.visitVarInsn(ALOAD, 0);
      code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    });
  }

  Generated method(String name, boolean atomic, Consumer<MethodVisitor> body) {
    MethodVisitor code = writer.visitMethod(ACC_PUBLIC, name, "()V", null, null);
    if (atomic) {
      code.visitAnnotation("Ldev/tacit/stm/Atomic;", true);
    }
    code.visitCode();
    body.accept(code);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);
    return this;
  }

  byte[] bytes() {
    return writer.toByteArray();
  }

  Runnable create() throws ReflectiveOperationException {
    return new Support.Loader().create(bytes());
  }

  /** Emits {@code count++}, in ten bytes, so many times. */
  static void increment(MethodVisitor code, int times) {
    for (int i = 0; i < times; i++) {
      code.visitVarInsn(ALOAD, 0);
      code.visitInsn(DUP);
      code.visitFieldInsn(GETFIELD, JOB, "count", "I");
      code.visitInsn(ICONST_1);
      code.visitInsn(IADD);
      code.visitFieldInsn(PUTFIELD, JOB, "count", "I");
    }
  }

  static int countOf(Runnable job) throws ReflectiveOperationException {
    return job.getClass().getField("count").getInt(job);
  }
}
