package dev.tacit.agent.logging;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Outside;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Loggers find their caller on the stack, and the line that logged has left it by the end of the
 * transaction. So each such line gets a <em>speaker</em>: a method with its name, file and number,
 * which makes the call for it.
 */
final class Speakers {
  private static final String HANDLE = "java/lang/invoke/MethodHandle";

  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private static final ClassValue<Map<String, Speaker>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<String, Speaker> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Speaks for one line, whose class can see these contexts. */
  record Speaker(MethodHandle method, List<Context> contexts) {
    /** Calls a handle that takes an array of arguments and returns nothing. */
    void say(MethodHandle call, @Nullable Object[] arguments) throws Throwable {
      method.invokeExact((Object) call, (Object) arguments);
    }
  }

  private Speakers() {}

  /** Returns the speaker for the innermost line that is neither the JDK's nor Tacit's. */
  static Speaker ofCaller() {
    Outside.reserveStack(); // the first walk initializes much of the JDK
    StackFrame frame =
        WALKER.walk(frames -> frames.filter(Speakers::isCaller).findFirst()).orElseThrow();
    Map<String, Speaker> speakers = BY_CLASS.get(frame.getDeclaringClass());
    String place = frame.getMethodName() + ":" + frame.getLineNumber();
    Speaker speaker = speakers.get(place);
    if (speaker == null) {
      speaker = Outside.suspended(() -> make(frame));
      speakers.put(place, speaker);
    }
    return speaker;
  }

  private static boolean isCaller(StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    String name = type.getName();
    return !ClassKinds.isJdk(type)
        && !name.startsWith("dev.tacit.agent.")
        && !name.startsWith("dev.tacit.stm.");
  }

  private static Speaker make(StackFrame frame) {
    Class<?> host = GeneratedClass.originalOf(frame.getDeclaringClass());
    String descriptor = "(" + Bytecode.OBJECT + Bytecode.OBJECT + ")V";
    String name = frame.getMethodName().replace("<clinit>", "static");
    GeneratedClass speaker = new GeneratedClass(host, frame.getFileName(), name, descriptor);
    MethodVisitor code = speaker.code;
    Label start = new Label();
    code.visitCode();
    code.visitLabel(start);
    if (frame.getLineNumber() >= 0) {
      code.visitLineNumber(frame.getLineNumber(), start);
    }
    code.visitVarInsn(ALOAD, 0);
    code.visitTypeInsn(CHECKCAST, HANDLE);
    code.visitVarInsn(ALOAD, 1);
    code.visitMethodInsn(INVOKEVIRTUAL, HANDLE, "invokeExact", "(" + Bytecode.OBJECT + ")V", false);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);
    return new Speaker(speaker.define(false, null), Context.visibleFrom(host));
  }
}
