package dev.tacit.agent.logging;

import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;

import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of a thread's diagnostic contexts, such as SLF4J's {@code MDC}. A line takes a copy of each
 * as the transaction sees it, and is written with those in place.
 */
record Context(Member read, MethodHandle plainRead, MethodHandle clear, MethodHandle write) {
  private static final String MAP = "Ljava/util/Map;";
  private static final String LOG4J = "org.apache.logging.log4j.ThreadContext";

  static List<Context> visibleFrom(Class<?> caller) {
    String stack = "L" + LOG4J.replace('.', '/') + "$ContextStack;";
    return Stream.of(
            find(
                caller, "org.slf4j.MDC", "getCopyOfContextMap", MAP, "clear", "setContextMap", MAP),
            find(caller, LOG4J, "getContext", MAP, "clearMap", "putAll", MAP),
            find(
                caller,
                LOG4J,
                "cloneStack",
                stack,
                "clearStack",
                "setStack",
                "Ljava/util/Collection;"))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Context> find(
      Class<?> caller,
      String owner,
      String read,
      String result,
      String clear,
      String write,
      String parameter) {
    try {
      Class<?> type = Class.forName(owner, false, caller.getClassLoader());
      Member reader = function(type, read, "()" + result);
      return Optional.of(
          new Context(
              reader,
              Jvm.handleOf(reader),
              Jvm.handleOf(function(type, clear, "()V")),
              Jvm.handleOf(function(type, write, "(" + parameter + ")V"))));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }

  private static Member function(Class<?> type, String name, String descriptor) {
    return Jvm.resolve(H_INVOKESTATIC, type, name, descriptor, null);
  }

  /** Tells whether anything has used it. Asking an unused one would start its library. */
  boolean isInUse() {
    return Jvm.MACHINE.isInitialized(read.owner());
  }

  /** Puts these contents in place, outside any transaction, and returns the ones that were. */
  @Nullable Object exchange(@Nullable Object contents) throws Throwable {
    if (!isInUse()) {
      return null;
    }
    Object former = (Object) plainRead.invokeExact();
    if (!Objects.equals(former, contents)) {
      clear.invokeExact();
      if (contents != null) {
        write.invokeExact(contents);
      }
    }
    return former;
  }
}
