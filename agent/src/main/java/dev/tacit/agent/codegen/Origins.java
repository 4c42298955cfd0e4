package dev.tacit.agent.codegen;

import static org.objectweb.asm.Opcodes.ASM9;

import dev.tacit.agent.jvm.Outside;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Leads from a place in a twin back to the instruction that it stands for, so that a null is
 * reported in the original's terms. A twin meets a null only in a call, so it is enough to know how
 * many calls had been emitted after each instruction. The rest is worked out when it happens.
 */
public final class Origins {
  private final Supplier<MethodNode> original;
  private final int[] callsAfter;
  private final Map<Integer, String> messages = new ConcurrentHashMap<>();

  public Origins(Supplier<MethodNode> original, int[] callsAfter) {
    this.original = original;
    this.callsAfter = callsAfter;
  }

  /**
   * Returns the message for the null that the innermost twin has met, if the JVM would have one.
   */
  public static @Nullable String explainNull() {
    Optional<StackFrame> twin =
        Outside.suspended(
            () ->
                StackWalker.getInstance(
                        Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES))
                    .walk(frames -> frames.filter(Origins::isGenerated).findFirst()));
    return twin.map(Origins::messageAt).orElse(null);
  }

  private static boolean isGenerated(StackFrame frame) {
    return frame.getClassName().contains(GeneratedClass.MARK);
  }

  private static @Nullable String messageAt(StackFrame frame) {
    GeneratedClass.Tables tables = GeneratedClass.tablesOf(frame.getDeclaringClass());
    Origins origins = tables.origins();
    if (origins == null) {
      return null;
    }
    return origins.messages.computeIfAbsent(
        frame.getByteCodeIndex(), offset -> origins.describe(callsBefore(tables.bytes(), offset)));
  }

  private @Nullable String describe(int call) {
    int index = 0;
    while (callsAfter[index] <= call) {
      index++;
    }
    try {
      return new NullMessages(original.get()).at(index);
    } catch (AnalyzerException oddCode) {
      return null;
    }
  }

  private static int callsBefore(byte[] classFile, int offset) {
    CallCounter counter = new CallCounter(null);
    int[] before = {0};
    ClassReader reader =
        new ClassReader(classFile) {
          @Override
          protected void readBytecodeInstructionOffset(int next) {
            before[0] = next == offset ? counter.calls() : before[0];
          }
        };
    reader.accept(
        new ClassVisitor(ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return counter;
          }
        },
        ClassReader.SKIP_FRAMES);
    return before[0];
  }
}
