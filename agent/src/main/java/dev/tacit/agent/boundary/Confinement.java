package dev.tacit.agent.boundary;

import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.txn.Txn;
import java.io.PrintStream;
import java.util.List;
import java.util.Set;

/**
 * Knows the opaque calls that write nothing which a transaction can read. After any other, a commit
 * cannot tell whom it concerns, and wakes every waiter.
 */
public final class Confinement {
  private static final String CONCURRENT = "java.util.concurrent.";

  private static final List<String> CONFINED =
      List.of(
          CONCURRENT + "atomic.",
          CONCURRENT + "locks.",
          CONCURRENT + "Concurrent",
          CONCURRENT + "CopyOnWrite",
          CONCURRENT + "CountDownLatch.",
          CONCURRENT + "Semaphore.",
          CONCURRENT + "ArrayBlockingQueue.",
          CONCURRENT + "LinkedBlocking",
          "java.lang.Object.notify");

  /** A parameter of any other type may be a function to call, or a collection to fill. */
  private static final Set<String> INERT =
      Set.of(
          "",
          "boolean",
          "char",
          "int",
          "long",
          "float",
          "double",
          "String",
          "Object",
          CONCURRENT + "TimeUnit");

  private Confinement() {}

  /** Tells whether a call, named as in messages, is confined whatever it is called on. */
  public static boolean isConfined(String call) {
    for (String prefix : CONFINED) {
      if (call.startsWith(prefix)) {
        return !call.contains("FieldUpdater") && takesOnlyValues(call);
      }
    }
    return false;
  }

  /** Tells whether a call is confined if it is made on a standard stream. */
  public static boolean prints(String call) {
    return call.startsWith("java.io.PrintStream.print")
        && (call.contains(".printf(") || takesOnlyValues(call));
  }

  /** Tells whether a method is a subclass's own way to do what a {@code PrintStream} does. */
  public static boolean overridesPrinting(Member method) {
    return PrintStream.class.isAssignableFrom(method.owner())
        && !method.isStatic()
        && switch (method.name()) {
          case "print", "println", "printf", "format", "append", "write", "writeBytes", "flush" ->
              true;
          default -> false;
        };
  }

  @SuppressWarnings("SystemOut") // It only compares.
  public static boolean isStandardStream(Object stream, Txn tx) {
    return stream == System.out || stream == System.err;
  }

  /** Precedes a call that {@link #prints}. */
  public static void beforePrinting(Object stream, Txn tx) {
    if (!isStandardStream(stream, tx)) {
      beforeUnconfined(tx);
    }
  }

  /** Precedes a call that may write anything. */
  public static void beforeUnconfined(Txn tx) {
    tx.becomeIrrevocable().noteUnknownWrites();
  }

  /** Tells whether a call takes an object that it could hand to another thread. No lock does. */
  public static boolean mayShare(String call) {
    List<String> parameters = parametersOf(call);
    return !prints(call)
        && !call.startsWith(CONCURRENT + "locks.")
        && (call.startsWith(CONCURRENT + "CompletableFuture.orTimeout(") // hands its receiver on
            || parameters.contains("Object")
            || !INERT.containsAll(parameters));
  }

  /** Precedes a call that {@link #mayShare}. */
  public static void beforeSharing(Txn tx) {
    tx.becomeIrrevocable().noteSharing(tx.fresh.nextBirth());
  }

  private static boolean takesOnlyValues(String call) {
    return INERT.containsAll(parametersOf(call));
  }

  private static List<String> parametersOf(String call) {
    return List.of(call.substring(call.indexOf('(') + 1, call.length() - 1).split(", ", -1));
  }
}
