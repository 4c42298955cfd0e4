package harness;

import dev.tacit.stm.Stm;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Runs each public method of each class in package {@code cases}, on a new instance each time: as
 * plain code, and in transactions. Results, exceptions and the instance's state must agree, and a
 * rollback must leave the state as it was. The arguments are directories of classes.
 */
public final class Differential {
  private static final RuntimeException UNDO = new RuntimeException("undo");

  /** More than a call site needs to build its inline cache. */
  private static final int WARM_UP = 120;

  public static void main(String[] directories) throws Throwable {
    for (String directory : directories) {
      Path root = Path.of(directory);
      ClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()});
      for (String file : root.resolve("cases").toFile().list()) {
        if (file.endsWith("Cases.class")) {
          Class<?> type = loader.loadClass("cases." + file.replace(".class", ""));
          for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())) {
              String name = root.getFileName() + " " + type.getSimpleName() + "." + method.getName();
              Checks.report(name, () -> compare(type, method));
            }
          }
        }
      }
    }
    Checks.finish();
  }

  private static void compare(Class<?> type, Method method) throws Throwable {
    UnaryOperator<Object> call = callerOf(type, method);
    String initial = stateOf(create(type));
    String expected = outcome(type, call);
    boolean shouldFail = method.getName().startsWith("fails");
    Checks.equal(shouldFail, expected.startsWith("threw"), expected);

    Checks.equal(expected(expected, initial), outcome(type, o -> Stm.atomic(() -> call.apply(o))));
    Checks.equal(
        expected(expected, initial),
        outcome(type, o -> Stm.atomic(() -> irrevocably(call, o))),
        "irrevocable");

    Object undone = create(type);
    undo(call, undone);
    Checks.equal(initial, stateOf(undone), "after a rollback");
    Object nested = create(type);
    Stm.atomic(() -> undo(call, nested));
    Checks.equal(initial, stateOf(nested), "after a nested rollback");
    Object inPlace = create(type);
    undo(o -> irrevocably(call, o), inPlace);
    Checks.equal(initial, stateOf(inPlace), "after an irrevocable rollback");

    if (method.getName().endsWith("WhenHot")) {
      for (int i = 0; i < WARM_UP; i++) {
        Checks.equal(
            expected(expected, initial), outcome(type, o -> Stm.atomic(() -> call.apply(o))), "hot");
      }
    }
  }

  /** An exception undoes the writes that plain code would have kept. */
  private static String expected(String plain, String initial) {
    return plain.startsWith("threw") ? plain.substring(0, plain.indexOf(" with ") + 6) + initial : plain;
  }

  private static Object irrevocably(UnaryOperator<Object> call, Object instance) {
    Stm.irrevocable();
    return call.apply(instance);
  }

  private static void undo(UnaryOperator<Object> call, Object instance) {
    try {
      Stm.atomic(
          () -> {
            call.apply(instance);
            throw UNDO;
          });
    } catch (Throwable expected) {
      // UNDO, or the exception that the case is about
    }
  }

  private static String outcome(Class<?> type, UnaryOperator<Object> call) throws Exception {
    Object instance = create(type);
    String result;
    try {
      result = "returned " + show(call.apply(instance));
    } catch (Throwable thrown) {
      result = "threw " + describe(thrown);
    }
    return result + " with " + stateOf(instance);
  }

  /** Gives the class, the message, the user's line and what is attached. */
  private static String describe(Throwable thrown) {
    String message = thrown.toString();
    StackTraceElement[] trace = thrown.getStackTrace();
    boolean fromUser = trace[0].getClassName().startsWith("cases.");
    StackTraceElement place =
        fromUser
            ? trace[0]
            : Arrays.stream(trace).filter(f -> f.getClassName().startsWith("cases.")).findFirst().get();
    StringBuilder text = new StringBuilder(message + (fromUser ? " at " : " below "));
    text.append(place.getFileName()).append(':').append(place.getLineNumber());
    for (Throwable suppressed : thrown.getSuppressed()) {
      text.append(" suppressing ").append(suppressed);
    }
    return text.append(" caused by ").append(thrown.getCause()).toString();
  }

  private static Object create(Class<?> type) throws Exception {
    return type.getConstructor().newInstance();
  }

  private static String stateOf(Object instance) throws IllegalAccessException {
    StringBuilder state = new StringBuilder();
    for (Field field : instance.getClass().getDeclaredFields()) {
      field.setAccessible(true);
      if (!field.isSynthetic()) {
        state.append(field.getName()).append('=').append(show(field.get(instance))).append(' ');
      }
    }
    return state.toString();
  }

  private static String show(Object value) {
    return Arrays.deepToString(new Object[] {value}).replaceAll("\\$\\$Lambda[$/0-9a-fx]*@\\w+", "");
  }

  /** Reflection would make the transaction irrevocable, so the case is called by a lambda. */
  @SuppressWarnings("unchecked")
  private static UnaryOperator<Object> callerOf(Class<?> type, Method method) throws Throwable {
    MethodHandles.Lookup lookup =
        (MethodHandles.Lookup) type.getClassLoader().loadClass("cases.Access").getField("LOOKUP").get(null);
    MethodHandle target = lookup.unreflect(method);
    return (UnaryOperator<Object>)
        LambdaMetafactory.metafactory(
                lookup,
                "apply",
                MethodType.methodType(UnaryOperator.class),
                MethodType.genericMethodType(1),
                target,
                target.type().wrap())
            .getTarget()
            .invoke();
  }
}
