package lambdas;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;

/** A generated interface, and the ending of the names of the targets that have its signature. */
record Shape(Class<?> face, String suffix, Class<?> result, Class<?> parameter, Caller caller) {
  static final List<Shape> ALL = new ArrayList<>();

  /** Calls a lambda of the interface. */
  interface Caller {
    Object call(Object lambda, Object first, Object x);
  }

  static void add(Class<?> face, String suffix, Class<?> result, Class<?> parameter, Caller caller) {
    ALL.add(new Shape(face, suffix, result, parameter, caller));
  }

  MethodType type() {
    return methodType(result, Object.class, parameter);
  }
}
