package lambdas;

import static java.lang.invoke.MethodType.methodType;
import static lambdas.Judge.HOST;
import static lambdas.Judge.check;

import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** References that javac writes, and those that resemble the other code in a lambda's class. */
@SuppressWarnings({"rawtypes", "unchecked"}) // to get wrong values past javac
final class Written {
  private interface Unserializable extends Supplier<Object>, Serializable {}

  private interface Texts {
    Object apply(String text);
  }

  private interface Bridged extends Texts, Function<String, Object> {}

  private Written() {}

  static void judge() throws Throwable {
    supersAndArrays();
    conversionsAsTargets();
    oneTargetManyTypes();
    housekeepingAsTargets();
    captures();
    ofOthers();
    ofTargetsWithRulesOfTheirOwn();
    opaque();
  }

  private static void supersAndArrays() {
    Map<String, Host.Fn<?, ?>> supers = new TreeMap<>();
    HOST.addSupers(supers);
    supers.forEach((name, f) -> check(name, x -> ((Host.Fn) f).call(HOST, x)));
    Map<String, Host.Fn1<?, ?>> arrays = new TreeMap<>();
    Host.addArrays(arrays);
    arrays.forEach((name, f) -> check(name, x -> ((Host.Fn1) f).call(x)));
  }

  /** Each method that boxes or unboxes, from each box that converts to its parameter. */
  private static void conversionsAsTargets() throws Throwable {
    List<Class<?>> boxes =
        List.of(
            Boolean.class,
            Byte.class,
            Short.class,
            Character.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            Number.class);
    for (Class<?> box : boxes) {
      for (Method method : box.getDeclaredMethods()) {
        boolean boxing =
            method.getName().equals("valueOf") && method.getParameterTypes()[0].isPrimitive();
        boolean unboxing = method.getName().endsWith("Value") && method.getParameterCount() == 0;
        if (Modifier.isPublic(method.getModifiers()) && (boxing || unboxing)) {
          MethodHandle target = Host.LOOKUP.unreflect(method);
          for (Class<?> from : boxing ? boxes : List.of(box)) {
            try {
              Function f = function(target, from);
              check(method + " from " + from, f::apply);
            } catch (LambdaConversionException narrows) {
              Judge.expect(method + " takes its own box", true, from != box);
            }
          }
        }
      }
    }
  }

  private static Function function(MethodHandle target, Class<?> from) throws Throwable {
    MethodType erased = MethodType.genericMethodType(1);
    return (Function)
        LambdaMetafactory.metafactory(
                Host.LOOKUP,
                "apply",
                methodType(Function.class),
                erased,
                target,
                erased.changeParameterType(0, from))
            .getTarget()
            .invoke();
  }

  /** A class's constant pool tells which types it casts to, but not which of its arguments. */
  private static void oneTargetManyTypes() {
    List<BiFunction> all =
        List.of(
            (BiFunction<String, Object, Object>) Written::pair,
            (BiFunction<Object, String, Object>) Written::pair,
            (BiFunction<String, String, Object>) Written::pair,
            (BiFunction<Object, Object, Object>) Written::pair,
            (BiFunction<BiFunction, Object, Object>) Written::pair,
            (BiFunction<Object, BiFunction, Object>) Written::pair);
    for (int i = 0; i < all.size(); i++) {
      BiFunction f = all.get(i);
      check("pair " + i + ", left", x -> f.apply(x, "right"));
      check("pair " + i + ", right", x -> f.apply("left", x));
      check("pair " + i + ", both", x -> f.apply(x, x));
    }
  }

  private static Object pair(Object left, Object right) {
    return HOST.log.add(Arrays.asList(left, right));
  }

  private static void housekeepingAsTargets() {
    Supplier<Object> object = Object::new;
    Supplier<Object> exception = NotSerializableException::new;
    Function withText = (Function<String, Object>) NotSerializableException::new;
    Unserializable serializable = NotSerializableException::new;
    Function bridged = (Bridged) NotSerializableException::new;
    check("Object::new", x -> object.get());
    check("NotSerializableException::new", x -> exception.get());
    check("the same, with a text", withText::apply);
    check("the same, serializable", x -> serializable.get());
    check("the same, by a bridge", bridged::apply);
    check("the same, by the bridged method", x -> ((Texts) bridged).apply((String) x));
  }

  /** Serializing boxes each captured value, and the JVM has an opcode for each type of field. */
  private static void captures() {
    Function f = capturing(true, (byte) 1, (short) 2, 'c', 4, 5L, 6f, 7d, "8");
    check("captures", f::apply);
    Function bound = (Function<Integer, Object> & Serializable) Integer.valueOf(3)::compareTo;
    check("captured box", bound::apply);
  }

  private static Function<Object, Object> capturing(
      boolean z, byte b, short s, char c, int i, long j, float f, double d, String text) {
    return (Function<Object, Object> & Serializable)
        x -> HOST.log.add(Arrays.asList(z, b, s, c, i, j, f, d, text, x));
  }

  private static void ofOthers() {
    check("made early", ((Function) Early.code)::apply);
    check("made early by the JDK", x -> ((Comparator) Early.byLength).compare(x, "ab"));
    check(
        "made in the transaction",
        x -> Stream.of('a', 'b').map(Integer::valueOf).collect(Collectors.toList()));
    check("the JDK's", x -> Stream.of("a", "b").collect(Collectors.joining("-")));
  }

  private static void ofTargetsWithRulesOfTheirOwn() throws Throwable {
    Function copy = (Function<int[], Object>) int[]::clone;
    check("an array's clone", x -> copy.apply(x == null ? new int[1] : x));
    Function text =
        function(
            Host.LOOKUP.findVirtual(Comparable.class, "toString", methodType(String.class)),
            Integer.class);
    check("Object's method, through an interface", text::apply);
    Function varargs = (Function<Character, Object>) Arrays::asList;
    check("variable arity", varargs::apply);
  }

  /** The first calls its handle with the wrong type, and so fails in plain code too. */
  private static void opaque() throws Throwable {
    MethodHandle special =
        Host.LOOKUP.findSpecial(Object.class, "hashCode", methodType(int.class), Host.class);
    Function f = function(special, Host.class);
    check("invokespecial", x -> f.apply(HOST), true);
    MethodHandle invoke =
        Host.LOOKUP.findVirtual(MethodHandle.class, "invoke", methodType(Object.class));
    Function invoker = function(invoke, MethodHandle.class);
    MethodHandle constant = MethodHandles.constant(Object.class, "constant");
    check("MethodHandle::invoke", x -> invoker.apply(constant), true);
    Supplier<Object> thread = Thread.currentThread()::getUncaughtExceptionHandler;
    check("opaque target", x -> thread.get(), true);
  }
}
