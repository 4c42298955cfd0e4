package dev.tacit.agent.boundary;

import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.agent.libraries.Side;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Proxy;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The line of the program's own code that has led to a call.
 *
 * @param frame that line, or the nearest thing to one, or null if the stack has only the JDK
 * @param library the method of a library that the line has called, if it has called one
 */
record Caller(@Nullable StackFrame frame, @Nullable StackFrame library) {
  private static final int MAX_CHAIN = 24;
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  static Caller find() {
    Outside.reserveStack(); // the first walk initializes much of the JDK
    return WALKER.walk(Caller::findIn);
  }

  /** A generated class, such as a proxy, has no source file and is nobody's line. */
  private static Caller findIn(Stream<StackFrame> frames) {
    StackFrame library = null;
    StackFrame generated = null;
    for (Iterator<StackFrame> outward = frames.iterator(); outward.hasNext(); ) {
      StackFrame frame = outward.next();
      Side side = isTacit(frame) ? Side.NEUTRAL : Side.of(hostOf(frame));
      if (side == Side.LIBRARY) {
        library = frame;
      } else if (side == Side.OWN && frame.getLineNumber() < 0 && isProxy(hostOf(frame))) {
        generated = generated == null ? frame : generated;
      } else if (side == Side.OWN) {
        return new Caller(frame, library);
      }
    }
    return new Caller(generated != null ? generated : library, null);
  }

  private static boolean isProxy(Class<?> type) {
    return Proxy.isProxyClass(type)
        || type.getName().contains("$$")
        || type.getName().contains("$ByteBuddy");
  }

  static Class<?> hostOf(StackFrame frame) {
    return GeneratedClass.originalOf(frame.getDeclaringClass());
  }

  String place() {
    return frame == null ? "an unknown line" : place(frame);
  }

  /** Lists the calls that led here, out to where the transaction began. */
  static String chain() {
    return WALKER.walk(
        frames -> {
          StringBuilder chain = new StringBuilder();
          Iterator<StackFrame> callers = frames.filter(frame -> !isTacit(frame)).iterator();
          String callee = "";
          for (int depth = 0; callers.hasNext(); depth++) {
            StackFrame frame = callers.next();
            String className = frame.getClassName();
            int mark = className.lastIndexOf(GeneratedClass.MARK);
            if (depth == MAX_CHAIN) {
              return chain + "\n\t...";
            }
            String method =
                (mark < 0 ? className : className.substring(0, mark)) + '.' + frame.getMethodName();
            if (mark < 0 && method.equals(callee)) {
              callee = "";
              continue; // the stub of the method just listed
            }
            chain.append("\n\tat ").append(method).append('(' + place(frame) + ')');
            if (mark < 0) {
              break;
            }
            callee = method;
          }
          return chain.toString();
        });
  }

  private static String place(StackFrame frame) {
    String file = frame.getFileName() == null ? frame.getClassName() : frame.getFileName();
    return frame.getLineNumber() < 0 ? file : file + ":" + frame.getLineNumber();
  }

  private static boolean isTacit(StackFrame frame) {
    String name = frame.getDeclaringClass().getPackageName();
    return name.equals("dev.tacit.stm")
        || name.startsWith("dev.tacit.stm.internal")
        || name.startsWith("dev.tacit.agent");
  }
}
