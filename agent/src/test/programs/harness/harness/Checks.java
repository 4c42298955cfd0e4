package harness;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;

/** Assertions for forked programs, which print a line for each case: its name, a tab, any failure. */
public final class Checks {
  public interface Code {
    void run() throws Throwable;
  }

  /** Runs each public instance method of the named classes, on a new instance. */
  public static void main(String[] classNames) throws Exception {
    for (String className : classNames) {
      Class<?> type = Class.forName(className);
      for (Method method : type.getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers()) && !Modifier.isStatic(method.getModifiers())) {
          String name = type.getSimpleName() + "." + method.getName();
          report(name, () -> method.invoke(type.getConstructor().newInstance()));
        }
      }
    }
    finish();
  }

  static void report(String name, Code code) {
    StringWriter failure = new StringWriter();
    try {
      code.run();
    } catch (Throwable t) {
      Throwable cause = t instanceof InvocationTargetException ? t.getCause() : t;
      cause.printStackTrace(new PrintWriter(failure));
    }
    System.out.println(name + "\t" + failure.toString().replace("\n", "\\n"));
  }

  static void finish() {
    System.out.println("finished");
  }

  public static void equal(Object expected, Object actual) {
    equal(expected, actual, "");
  }

  public static void equal(Object expected, Object actual, String when) {
    if (!Objects.equals(expected, actual)) {
      throw new AssertionError(when + "\nexpected " + expected + "\n but was " + actual);
    }
  }

  public static void contains(Object text, String... parts) {
    for (String part : parts) {
      if (!String.valueOf(text).contains(part)) {
        throw new AssertionError("expected <" + part + "> in: " + text);
      }
    }
  }

  public static <T extends Throwable> T thrown(Class<T> type, Code code) {
    try {
      code.run();
    } catch (Throwable t) {
      if (type.isInstance(t)) {
        return type.cast(t);
      }
      throw new AssertionError("expected " + type.getName(), t);
    }
    throw new AssertionError("expected " + type.getName() + ", but nothing was thrown");
  }
}
