package cases;

import static java.lang.invoke.MethodType.methodType;

import java.lang.annotation.*;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.invoke.*;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.*;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;

/** Reflection and method handles, which do what the instruction that they name would. */
public class ReflectionCases {
  static final MethodHandle GUARDED = guarded();

  private int count = 1;
  boolean flag;
  byte tiny = -3;
  char letter = '\uff00';
  short small = -4;
  long large = 5;
  float single = 1.5f;
  volatile double real = 2.5;
  String text = "a";
  final Object[] arguments = {1};
  final Class<?>[] types = {long.class};
  final List<String> list = new ArrayList<>();

  @Retention(RetentionPolicy.RUNTIME)
  @interface Tag {
    String[] value();
  }

  static class Point {
    static int unit = 3;
    final int x;

    Point(int x) {
      if (x < 0) {
        throw new IllegalArgumentException("negative");
      }
      this.x = x;
    }
  }

  abstract static class Shape {}

  @Tag({"adds", "much"})
  private int add(int amount) {
    return count += amount;
  }

  private String mix(boolean z, byte b, char c, short s, long j, float f, double d, String t) {
    return text = z + " " + b + " " + c + " " + s + " " + j + " " + f + " " + d + " " + t;
  }

  private char join(String... parts) {
    text = String.join("+", parts);
    return letter;
  }

  private void addAndThrow() {
    count++;
    throw new IllegalStateException("declined");
  }

  private static boolean isBig(ReflectionCases self, int amount) {
    return self.count + amount > 10;
  }

  private static MethodHandle guarded() {
    try {
      MethodHandle add = handle("add");
      MethodHandle zero = MethodHandles.constant(int.class, 0);
      return MethodHandles.guardWithTest(
          handle("isBig"), MethodHandles.dropArguments(zero, 0, add.type().parameterList()), add);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private static Method method(String name) {
    return Arrays.stream(ReflectionCases.class.getDeclaredMethods())
        .filter(method -> method.getName().equals(name))
        .findAny()
        .get();
  }

  private static MethodHandle handle(String name) throws IllegalAccessException {
    return MethodHandles.lookup().unreflect(method(name));
  }

  /** Some of the JDK's messages name an object by its identity, or differ once a call is hot. */
  private static String attempt(Callable<Object> call) {
    try {
      Object result = call.call();
      return result == null ? "null" : result.getClass().getSimpleName() + " " + result;
    } catch (InvocationTargetException e) {
      return "wrapped " + e.getCause();
    } catch (Exception e) {
      return e.getClass().getName();
    }
  }

  public Object invokesWhenHot() throws Exception {
    count = 20;
    return method("add").invoke(this, 2) + " " + count;
  }

  public Object widensArguments() throws Exception {
    return method("mix").invoke(this, true, (byte) -1, 'c', (byte) 2, 'd', 3L, 4f, null)
        + " "
        + method("join").invoke(this, (Object) new String[] {"x"});
  }

  public Object readsItsArraysAsTheyNowAre() throws Exception {
    arguments[0] = 7;
    types[0] = int.class;
    return ReflectionCases.class.getDeclaredMethod("add", types).invoke(this, arguments);
  }

  public Object dispatches() throws Exception {
    Collection.class.getMethod("add", Object.class).invoke(list, "x");
    IntSupplier lambda = () -> ++count;
    return Object.class.getMethod("toString").invoke(list)
        + " "
        + IntSupplier.class.getMethod("getAsInt").invoke(lambda)
        + Math.class.getMethod("abs", long.class).invoke(null, -3);
  }

  public Object invokesReflectionItself() throws Exception {
    Method invoke = Method.class.getMethod("invoke", Object.class, Object[].class);
    Method forName = Class.class.getMethod("forName", String.class);
    return invoke.invoke(method("add"), this, new Object[] {4})
        + " "
        + forName.invoke(null, "cases.Access");
  }

  public Object rejectsWhatReflectionRejects() {
    Method add = method("add");
    return Arrays.asList(
        attempt(() -> add.invoke(null, 1)),
        attempt(() -> add.invoke("another", 1)),
        attempt(() -> add.invoke(this)),
        attempt(() -> add.invoke(this, 1L)),
        attempt(() -> add.invoke(this, (Object) null)),
        attempt(() -> method("addAndThrow").invoke(this)),
        attempt(() -> Object.class.getDeclaredMethod("clone").invoke("text")),
        attempt(() -> Point.class.getDeclaredConstructor(int.class).newInstance(-1)),
        attempt(() -> Point.class.getDeclaredConstructor(int.class).newInstance("x")),
        attempt(() -> Shape.class.getDeclaredConstructor().newInstance()),
        attempt(() -> Math.class.getDeclaredConstructor().newInstance()));
  }

  public Object namesTheCallerThatHasNoAccess() throws Exception {
    try {
      return ArrayList.class.getDeclaredField("size").get(list);
    } catch (IllegalAccessException e) {
      return e.getMessage();
    }
  }

  public Object failsInTheMethod() throws Exception {
    return method("addAndThrow").invoke(this);
  }

  public Object constructsAndSetsAFinalField() throws Exception {
    Point point = Point.class.getDeclaredConstructor(int.class).newInstance('a');
    Field x = Point.class.getDeclaredField("x");
    String refused = attempt(() -> set(x, point, 1));
    x.setAccessible(true);
    x.setInt(point, point.x + 1);
    return refused + point.x + Point.class.getDeclaredField("unit").get(null);
  }

  private static Object set(Field field, Object base, Object value) throws IllegalAccessException {
    field.set(base, value);
    return field.get(base);
  }

  public Object convertsEveryFieldToEveryType() throws Exception {
    List<String> outcomes = new ArrayList<>();
    for (String name : "flag tiny letter small count large single real text".split(" ")) {
      Field field = ReflectionCases.class.getDeclaredField(name);
      outcomes.add(attempt(() -> field.getBoolean(this)) + attempt(() -> field.getByte(this)));
      outcomes.add(attempt(() -> field.getChar(this)) + attempt(() -> field.getShort(this)));
      outcomes.add(attempt(() -> field.getInt(this)) + attempt(() -> field.getLong(this)));
      outcomes.add(attempt(() -> field.getFloat(this)) + attempt(() -> field.getDouble(this)));
      for (Object value :
          Arrays.asList(true, (byte) -1, 'x', (short) -2, 3, 4L, 5f, 6d, "s", null)) {
        outcomes.add(attempt(() -> set(field, this, value)));
      }
      outcomes.add(
          attempt(
              () -> {
                field.setChar(this, 'y');
                return field.get(this);
              }));
    }
    return outcomes;
  }

  public Object answersQuestions() throws Exception {
    Method add = method("add");
    Field field = ReflectionCases.class.getDeclaredField("types");
    return Arrays.asList(
        add.toGenericString(),
        Arrays.asList(add.getAnnotation(Tag.class).value()),
        add.isAnnotationPresent(Deprecated.class),
        Modifier.toString(add.getModifiers()),
        add.getParameters()[0].getType(),
        field.getGenericType().getTypeName(),
        List.class.getTypeParameters()[0].getBounds()[0],
        Class.forName("cases.Access").getSimpleName());
  }

  public Object callsDirectHandlesWhenHot() throws Throwable {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    lookup.findSetter(ReflectionCases.class, "count", int.class).invokeExact(this, 30);
    int sum = (int) handle("add").invokeExact(this, 2);
    char got =
        (char) lookup.findGetter(ReflectionCases.class, "letter", char.class).invokeExact(this);
    Point point =
        (Point) lookup.findConstructor(Point.class, methodType(void.class, int.class)).invoke(sum);
    lookup
        .findVirtual(List.class, "add", methodType(boolean.class, Object.class))
        .invoke(list, "y");
    return point.x + " " + got + lookup.findStaticGetter(Point.class, "unit", int.class).invoke();
  }

  public Object callsAdaptedHandles() throws Throwable {
    MethodHandle generic = handle("add").asType(MethodType.genericMethodType(2));
    arguments[0] = (short) 3;
    return Arrays.asList(
        (Object) generic.invokeExact((Object) this, (Object) 'a'),
        (long) handle("add").bindTo(this).invoke((byte) 2),
        handle("add").bindTo(this).invokeWithArguments(arguments),
        handle("add").asSpreader(Object[].class, 1).invoke(this, arguments),
        handle("join").invoke(this, "p", "q"),
        handle("mix")
            .invokeWithArguments(Arrays.asList(this, true, tiny, 'c', small, 1, 2, 3, "t")));
  }

  public Object callsCombinedHandles() throws Throwable {
    return (int) GUARDED.invokeExact(this, 6) + " " + (int) GUARDED.invokeExact(this, 6);
  }

  public Object failsOnTheWrongHandleType() throws Throwable {
    count++;
    return (long) handle("add").invokeExact(this, 2);
  }

  public Object failsThroughAHandle() throws Throwable {
    return handle("addAndThrow").invoke(this);
  }

  public Object aProxyForwards() {
    @SuppressWarnings("unchecked")
    List<String> proxy =
        (List<String>)
            Proxy.newProxyInstance(
                null,
                new Class<?>[] {List.class},
                (self, method, given) -> method.invoke(list, given));
    proxy.add("z");
    return proxy.size() + attempt(() -> proxy.get(0));
  }
}
