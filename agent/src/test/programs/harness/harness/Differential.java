package harness;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Backstage;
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
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Runs each public method of each class in package {@code cases}, on a new instance each time: as
 * plain code, and in transactions that take each {@link Route}, and in {@link Snapshots}. Results,
 * exceptions and the instance's state must agree, and a rollback must leave the state as it was.
 * The arguments are directories of classes.
 *
 * <p>In a class whose name ends in {@code RunCases}, each store changes its element. There a
 * rollback must also spare the {@link Neighbours} of those elements, in the arrays of final fields,
 * and others look at the state in the middle of the transaction.
 */
public final class Differential {
  private static final RuntimeException UNDO = new RuntimeException("undo");

  /** Whether to run the {@link Snapshots}, for which each method needs one more twin. */
  private static final boolean SNAPSHOTS = Boolean.getBoolean("snapshots");

  /** More than a call site needs to build its inline cache. */
  private static final int WARM_UP = 120;

  public static void main(String[] directories) throws Throwable {
    for (String directory : directories) {
      Path root = Path.of(directory);
      // What a release changes is the twins, so one directory is enough for the other routes.
      boolean isLast = directory.equals(directories[directories.length - 1]);
      List<Route> routes = isLast ? Route.available() : Route.available().subList(0, 2);
      ClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()});
      for (String file : root.resolve("cases").toFile().list()) {
        if (file.endsWith("Cases.class")) {
          Class<?> type = loader.loadClass("cases." + file.replace(".class", ""));
          for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())) {
              String name =
                  root.getFileName() + " " + type.getSimpleName() + "." + method.getName();
              Checks.report(name, () -> compare(type, method, routes));
              if (isLast && SNAPSHOTS) {
                Checks.report(name + " in snapshots", () -> new Snapshots(type, method).check());
              }
            }
          }
        }
      }
    }
    Checks.finish();
  }

  private static void compare(Class<?> type, Method method, List<Route> routes) throws Throwable {
    UnaryOperator<Object> call = callerOf(type, method);
    String initial = stateOf(create(type));
    String expected = outcome(type, call);
    boolean shouldFail = method.getName().startsWith("fails");
    Checks.equal(shouldFail, expected.startsWith("threw"), expected);

    for (Route route : routes) {
      Checks.equal(
          expected(expected, initial), outcome(type, o -> take(route, call, o)), route.name());
      Object undone = create(type);
      undo(route, call, undone);
      Checks.equal(initial, stateOf(undone), "after a rollback, " + route);
    }

    Route plain = routes.get(0);
    Object nested = create(type);
    take(plain, o -> undoNested(call, o), nested);
    Checks.equal(initial, stateOf(nested), "after a nested rollback");

    if (hasPlainRuns(type)) {
      checkNeighbours(type, call, plain);
    }

    if (method.getName().endsWith("WhenHot")) {
      for (int i = 0; i < WARM_UP; i++) {
        Checks.equal(
            expected(expected, initial),
            outcome(type, o -> Stm.atomic(() -> call.apply(o))),
            "hot");
      }
    }
  }

  private static boolean hasPlainRuns(Class<?> type) {
    return type.getName().endsWith("RunCases");
  }

  private static void checkNeighbours(Class<?> type, UnaryOperator<Object> call, Route route)
      throws Exception {
    Neighbours neighbours = new Neighbours(create(type), ignoringFailure(call, create(type)));
    Object instance = create(type);
    undo(
        route,
        o -> {
          ignoringFailure(call, o);
          return Backstage.plainly(() -> neighbours.clearIn(o));
        },
        instance);
    Checks.equal(stateOf(neighbours.clearIn(create(type))), stateOf(instance), "the neighbours");
  }

  static Object ignoringFailure(UnaryOperator<Object> call, Object instance) {
    try {
      call.apply(instance);
    } catch (Exception | AssertionError expected) {
      // the exception that the case is about
    }
    return instance;
  }

  @SuppressWarnings("unchecked")
  private static <X extends Throwable> Object take(
      Route route, UnaryOperator<Object> call, Object instance) throws X {
    try {
      // To show other objects may change them, and some differ from thread to thread.
      boolean isWatched = hasPlainRuns(instance.getClass());
      return route.run(() -> call.apply(instance), () -> isWatched ? stateOf(instance) : "");
    } catch (Exception thrown) {
      throw (X) thrown;
    }
  }

  /** An exception undoes the writes that plain code would have kept. */
  private static String expected(String plain, String initial) {
    return plain.startsWith("threw")
        ? plain.substring(0, plain.indexOf(" with ") + 6) + initial
        : plain;
  }

  private static void undo(Route route, UnaryOperator<Object> call, Object instance) {
    try {
      take(
          route,
          o -> {
            call.apply(o);
            throw UNDO;
          },
          instance);
    } catch (Route.Failure failure) {
      throw failure;
    } catch (Throwable expected) {
      // UNDO, or the exception that the case is about
    }
  }

  private static Object undoNested(UnaryOperator<Object> call, Object instance) {
    try {
      Stm.atomic(
          () -> {
            call.apply(instance);
            throw UNDO;
          });
    } catch (Throwable expected) {
      // UNDO, or the exception that the case is about
    }
    return instance;
  }

  private static String outcome(Class<?> type, UnaryOperator<Object> call) throws Exception {
    Object instance = create(type);
    String result;
    try {
      result = "returned " + show(call.apply(instance));
    } catch (Route.Failure failure) {
      throw failure;
    } catch (Throwable thrown) {
      result = "threw " + describe(thrown);
    }
    return result + " with " + stateOf(instance);
  }

  /** Gives the class, the message, the user's line and what is attached. */
  static String describe(Throwable thrown) {
    String message = thrown.toString();
    StackTraceElement[] trace = thrown.getStackTrace();
    boolean fromUser = trace[0].getClassName().startsWith("cases.");
    StackTraceElement place =
        fromUser
            ? trace[0]
            : Arrays.stream(trace)
                .filter(f -> f.getClassName().startsWith("cases."))
                .findFirst()
                .get();
    StringBuilder text = new StringBuilder(message + (fromUser ? " at " : " below "));
    text.append(place.getFileName()).append(':').append(place.getLineNumber());
    for (Throwable suppressed : thrown.getSuppressed()) {
      text.append(" suppressing ").append(suppressed);
    }
    return text.append(" caused by ").append(thrown.getCause()).toString();
  }

  static Object create(Class<?> type) throws Exception {
    return type.getConstructor().newInstance();
  }

  static String stateOf(Object instance) {
    StringBuilder state = new StringBuilder();
    for (Field field : instance.getClass().getDeclaredFields()) {
      field.setAccessible(true);
      if (!field.isSynthetic()) {
        state
            .append(field.getName())
            .append('=')
            .append(show(valueOf(field, instance)))
            .append(' ');
      }
    }
    return state.toString();
  }

  static Object valueOf(Field field, Object instance) {
    try {
      return field.get(instance);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  static String show(Object value) {
    return Arrays.deepToString(new Object[] {value})
        .replaceAll("\\$\\$Lambda[$/0-9a-fx]*@\\w+", "");
  }

  /** Reflection would make the transaction irrevocable, so the case is called by a lambda. */
  @SuppressWarnings("unchecked")
  static UnaryOperator<Object> callerOf(Class<?> type, Method method) throws Throwable {
    MethodHandles.Lookup lookup = lookupIn(type);
    return lambda(lookup, UnaryOperator.class, "apply", lookup.unreflect(method));
  }

  /** Acts as {@link #callerOf}, for the constructor. */
  static Supplier<?> makerOf(Class<?> type) throws Throwable {
    MethodHandles.Lookup lookup = lookupIn(type);
    return lambda(
        lookup, Supplier.class, "get", lookup.unreflectConstructor(type.getConstructor()));
  }

  private static MethodHandles.Lookup lookupIn(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandles.Lookup)
        type.getClassLoader().loadClass("cases.Access").getField("LOOKUP").get(null);
  }

  private static <T> T lambda(
      MethodHandles.Lookup lookup, Class<T> shape, String name, MethodHandle target)
      throws Throwable {
    MethodType type = target.type();
    return shape.cast(
        LambdaMetafactory.metafactory(
                lookup, name, MethodType.methodType(shape), type.generic(), target, type.wrap())
            .getTarget()
            .invoke());
  }
}
