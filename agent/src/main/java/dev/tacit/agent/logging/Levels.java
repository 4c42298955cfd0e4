package dev.tacit.agent.logging;

import static java.lang.invoke.MethodType.methodType;

import dev.tacit.agent.jvm.ClassKinds;
import dev.tacit.agent.jvm.Jvm;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the question that tells whether a logger's method would write anything. */
final class Levels {
  private static final List<String> NAMED =
      List.of("trace", "debug", "info", "warn", "error", "fatal");
  private static final List<String> FINER = List.of("entering", "exiting", "throwing");

  private Levels() {}

  /**
   * Returns a test of a call's operands, the logger first, or null if every call may write.
   *
   * @param api the logger's interface or class
   */
  static @Nullable MethodHandle testFor(Class<?> api, String method, MethodType call)
      throws ReflectiveOperationException {
    int level = indexOf("Level", call);
    int marker = indexOf("Marker", call);
    boolean isJdk = ClassKinds.isJdk(api);
    if (!api.getName().endsWith("Logger")) {
      return null;
    } else if (level > 0) {
      String question = isJdk ? "isLoggable" : "isEnabled";
      return marker > 0
          ? ask(api, question, call, 0, level, marker)
          : ask(api, question, call, 0, level);
    } else if (!isJdk && NAMED.contains(method)) {
      String question =
          "is" + Character.toUpperCase(method.charAt(0)) + method.substring(1) + "Enabled";
      return marker > 0 ? ask(api, question, call, 0, marker) : ask(api, question, call, 0);
    } else if (isJdk && !method.startsWith("log")) {
      Class<?> levels = Class.forName("java.util.logging.Level", true, api.getClassLoader());
      String name = FINER.contains(method) ? "FINER" : method.toUpperCase(Locale.ROOT);
      MethodHandle test =
          Jvm.trusted().findVirtual(api, "isLoggable", methodType(boolean.class, levels));
      test = MethodHandles.insertArguments(test, 1, levels.getField(name).get(null));
      return MethodHandles.permuteArguments(test, call.changeReturnType(boolean.class), 0);
    }
    return null;
  }

  private static MethodHandle ask(Class<?> api, String question, MethodType call, int... operands)
      throws ReflectiveOperationException {
    MethodType type = methodType(boolean.class);
    for (int i = 1; i < operands.length; i++) {
      type = type.appendParameterTypes(call.parameterType(operands[i]));
    }
    return MethodHandles.permuteArguments(
        Jvm.trusted().findVirtual(api, question, type),
        call.changeReturnType(boolean.class),
        operands);
  }

  private static int indexOf(String simpleName, MethodType call) {
    for (int i = 1; i < call.parameterCount(); i++) {
      if (call.parameterType(i).getSimpleName().equals(simpleName)) {
        return i;
      }
    }
    return 0;
  }
}
