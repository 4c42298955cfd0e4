package lambdas;

import dev.tacit.stm.Stm;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/** Calls a lambda with many values, plainly and in transactions, and prints where they differ. */
final class Judge {
  /** The numbers are out of the next smaller type's range, and lose bits as a float or double. */
  private static final Object[] VALUES = {
    null,
    true,
    (byte) -3,
    (short) -300,
    '\uff01',
    -16_777_217,
    7,
    (1L << 53) + 1,
    -1.1e10f,
    1e300,
    "text",
    new int[2],
    new Made(new Host(), "made")
  };

  /** What a bound reference has captured. */
  static final Host HOST = new Host();

  private static final Error UNDO = new Error("undo");

  static int lambdas;
  static int differences;

  interface Call {
    Object with(Object x) throws Throwable;
  }

  private Judge() {}

  /** The call must stay transactional. */
  static void check(String name, Call call) {
    check(name, call, false);
  }

  static void check(String name, Call call, boolean opaque) {
    lambdas++;
    long irrevocables = Stm.stats().irrevocables();
    for (Object x : VALUES) {
      // The JVM rewrites code as it runs, so some lambdas are first read unused, and some used.
      boolean plainFirst = lambdas % 2 == 0;
      String plain = plainFirst ? outcome(attempt(call, x)) : null;
      String inside = outcome(Stm.atomic(() -> attempt(call, x)));
      String where = name + " with " + describe(x);
      expect(where, plainFirst ? plain : outcome(attempt(call, x)), inside);
      if (!opaque) {
        expect(where + ", calls after a rollback", 0, callsAfterRollback(call, x));
      }
    }
    expect(name + " is opaque", opaque, Stm.stats().irrevocables() > irrevocables);
  }

  private static int callsAfterRollback(Call call, Object x) {
    try {
      Stm.atomic(
          () -> {
            if (attempt(call, x) != UNDO) {
              throw UNDO;
            }
          });
    } catch (Error e) {
      if (e != UNDO) {
        throw e;
      }
    }
    return HOST.log.calls;
  }

  static Object attempt(Call call, Object x) {
    try {
      return call.with(x);
    } catch (Throwable t) {
      return t;
    }
  }

  /** Describes a result and what the target was given, and clears the log. */
  static String outcome(Object result) {
    String outcome = describe(result) + " after " + HOST.log.calls + " " + describe(HOST.log.last);
    HOST.log.calls = 0;
    HOST.log.last = null;
    return outcome;
  }

  private static String describe(Object value) {
    if (value == null) {
      return "null";
    }
    String type = value.getClass().getName();
    if (value instanceof Made made) {
      return type + " of " + describe(made.value);
    } else if (value instanceof List<?> list) {
      return new ArrayList<>(list).stream().map(Judge::describe).toList().toString();
    } else if (value.getClass().isArray()) {
      return type + Array.getLength(value);
    }
    return value.getClass() == Object.class ? type : type + " " + value;
  }

  static void expect(String where, Object expected, Object actual) {
    if (!expected.equals(actual) && differences++ < 50) {
      System.out.println(where + "\n  expected " + expected + "\n   but was " + actual);
    }
  }
}
