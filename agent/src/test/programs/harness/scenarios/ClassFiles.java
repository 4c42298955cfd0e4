package scenarios;

import static dev.tacit.agent.asm.Opcodes.*;
import static harness.Checks.*;
import static scenarios.Generated.JOB;
import static scenarios.Generated.countOf;
import static scenarios.Generated.increment;

import dev.tacit.agent.asm.Handle;
import dev.tacit.agent.asm.Label;
import dev.tacit.agent.asm.MethodVisitor;
import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.*;
import java.security.ProtectionDomain;
import java.util.function.Consumer;

/** Class files that javac does not write today, and those that other agents change. */
public class ClassFiles {
  private static Instrumentation otherAgent;

  public static void premain(String arguments, Instrumentation instrumentation) {
    otherAgent = instrumentation;
  }

  public static class Library {
    private static int secret;

    private static void hidden() {}

    public static CallSite bootstrap(MethodHandles.Lookup caller, String name, MethodType type, MethodHandle target) {
      equal("gen.Job", caller.lookupClass().getName());
      return new ConstantCallSite(target);
    }
  }

  public static class Counting implements Runnable {
    public int count;

    @Override
    public void run() {
      count++;
    }
  }

  static class Swapped {
    String word() {
      return "first-text";
    }

    @Atomic
    String atomicWord() {
      return word() + " first-text";
    }
  }

  static class Advised {
    static String word() {
      return "plain-text";
    }
  }

  private static final String LIBRARY = "scenarios/ClassFiles$Library";

  /** Checks that the code fails in a transaction as it does outside, and that this rolls back. */
  private static void failsAlike(Class<? extends Error> error, Consumer<MethodVisitor> body) throws Exception {
    for (boolean atomic : new boolean[] {false, true}) {
      Runnable job =
          new Generated(V17)
              .method("run", atomic, code -> {
                increment(code, 1);
                body.accept(code);
              })
              .create();
      equal(error, thrown(error, job::run).getClass());
      thrown(error, job::run);
      equal(atomic ? 0 : 2, countOf(job));
    }
  }

  public void linkageErrorsAreTheJvms() throws Exception {
    failsAlike(NoClassDefFoundError.class, code -> code.visitFieldInsn(GETSTATIC, "gen/Missing", "x", "I"));
    failsAlike(NoSuchFieldError.class, code -> code.visitFieldInsn(GETSTATIC, JOB, "missing", "I"));
    failsAlike(IncompatibleClassChangeError.class, code -> code.visitFieldInsn(GETSTATIC, JOB, "count", "I"));
    failsAlike(IllegalAccessError.class, code -> code.visitFieldInsn(GETSTATIC, LIBRARY, "secret", "I"));
    failsAlike(IllegalAccessError.class, code -> code.visitMethodInsn(INVOKESTATIC, LIBRARY, "hidden", "()V", false));
    failsAlike(NoSuchMethodError.class, code -> code.visitMethodInsn(INVOKESTATIC, LIBRARY, "missing", "()V", false));
    failsAlike(IllegalAccessError.class, code -> code.visitTypeInsn(NEW, "scenarios/Support"));
    failsAlike(InstantiationError.class, code -> code.visitTypeInsn(NEW, "java/lang/Number"));
    failsAlike(
        IllegalAccessError.class,
        code -> code.visitMethodInsn(INVOKESTATIC, "jdk/internal/misc/VM", "isBooted", "()Z", false));
    failsAlike(
        IncompatibleClassChangeError.class,
        code -> {
          code.visitVarInsn(ALOAD, 0);
          code.visitMethodInsn(INVOKEINTERFACE, "java/util/List", "clear", "()V", true);
        });
  }

  public void anUnimplementedMethodIsAnError() throws Exception {
    Runnable job = new Generated(V17).create();
    thrown(AbstractMethodError.class, () -> Stm.atomic(job::run));
  }

  public void missingClassesOnPathsNotTakenDoNoHarm() throws Exception {
    Runnable job =
        new Generated(V17)
            .method("run", true, code -> {
              Label end = new Label();
              increment(code, 1);
              code.visitInsn(ICONST_1);
              code.visitJumpInsn(IFNE, end);
              code.visitFieldInsn(GETSTATIC, "gen/Missing", "x", "Lgen/Missing;");
              code.visitMethodInsn(INVOKEVIRTUAL, "gen/Missing", "run", "()V", false);
              code.visitLabel(end);
            })
            .create();
    job.run();
    equal(1, countOf(job));
  }

  public void java5ClassesWithSubroutines() throws Exception {
    Runnable job =
        new Generated(V1_5)
            .method("run", true, code -> {
              Label subroutine = new Label();
              Label end = new Label();
              code.visitJumpInsn(JSR, subroutine);
              code.visitJumpInsn(JSR, subroutine);
              code.visitJumpInsn(GOTO, end);
              code.visitLabel(subroutine);
              code.visitVarInsn(ASTORE, 1);
              increment(code, 1);
              code.visitVarInsn(RET, 1);
              code.visitLabel(end);
            })
            .create();
    job.run();
    Support.undone(job::run);
    equal(2, countOf(job));
  }

  public void anUnknownBootstrapIsOpaque() throws Exception {
    String descriptor =
        MethodType.methodType(CallSite.class, MethodHandles.Lookup.class, String.class, MethodType.class, MethodHandle.class)
            .toMethodDescriptorString();
    Runnable job =
        new Generated(V17)
            .method("add", false, code -> increment(code, 1))
            .method("run", true, code -> {
              increment(code, 1);
              code.visitVarInsn(ALOAD, 0);
              code.visitInvokeDynamicInsn(
                  "call", "(L" + JOB + ";)V", new Handle(H_INVOKESTATIC, LIBRARY, "bootstrap", descriptor, false),
                  new Handle(H_INVOKEVIRTUAL, JOB, "add", "()V", false));
            })
            .create();
    long before = Stm.stats().irrevocables();
    job.run();
    equal(2, countOf(job));
    equal(before + 1, Stm.stats().irrevocables());
  }

  public void aLargeMethodWorks() throws Exception {
    Runnable job = new Generated(V17).method("run", true, code -> increment(code, 1500)).create();
    job.run();
    Support.undone(job::run);
    equal(1500, countOf(job));
  }

  public void aHugeAtomicMethodFailsByName() throws Exception {
    Runnable job = new Generated(V17).method("run", true, code -> increment(code, 5500)).create();
    contains(thrown(LinkageError.class, job::run), "@Atomic gen.Job.run()", "too large");
    equal(0, countOf(job));
  }

  public void aHugeCalleeIsOpaque() throws Exception {
    Runnable job = new Generated(V17).method("run", false, code -> increment(code, 5500)).create();
    long before = Stm.stats().irrevocables();
    Stm.atomic(job::run);
    equal(5500, countOf(job));
    equal(before + 1, Stm.stats().irrevocables());
  }

  public void aHiddenClassIsOpaque() throws Throwable {
    Class<?> hidden = MethodHandles.lookup().defineHiddenClass(Support.bytesOf(Counting.class), true).lookupClass();
    Runnable job = (Runnable) hidden.getConstructor().newInstance();
    long before = Stm.stats().irrevocables();
    Stm.atomic(() -> job.run());
    equal(1, countOf(job));
    equal(before + 1, Stm.stats().irrevocables());
  }

  public void twinsFollowARedefinition() throws Exception {
    Swapped swapped = new Swapped();
    for (int i = 0; i < 200; i++) {
      equal("first-text first-text", swapped.atomicWord());
    }
    byte[] edited = Support.patched(Support.bytesOf(Swapped.class), "first-text", "other-text");
    otherAgent.redefineClasses(new ClassDefinition(Swapped.class, edited));
    equal("other-text other-text", swapped.atomicWord());

    byte[] misshapen = Support.patched(Support.bytesOf(Swapped.class), "atomicWord", "renamed___");
    thrown(
        UnsupportedOperationException.class,
        () -> otherAgent.redefineClasses(new ClassDefinition(Swapped.class, misshapen)));
    equal("other-text other-text", swapped.atomicWord());
  }

  public void twinsIncludeALaterAgentsChanges() throws Exception {
    Stm.Body<String, RuntimeException> call = Advised::word;
    equal("plain-text", Stm.atomic(call));
    otherAgent.addTransformer(
        new ClassFileTransformer() {
          @Override
          public byte[] transform(ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
            return type == Advised.class ? Support.patched(bytes, "plain-text", "woven-text") : null;
          }
        },
        true);
    otherAgent.retransformClasses(Advised.class);
    equal("woven-text", Stm.atomic(call));
  }
}
