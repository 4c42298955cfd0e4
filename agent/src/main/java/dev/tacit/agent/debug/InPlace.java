package dev.tacit.agent.debug;

import dev.tacit.agent.bytecode.Names;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.txn.Txn;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Knows the methods that can serve as their own direct twins, and tells each whether it is to.
 *
 * <p>Such a method has no parameter for the transaction. So its caller leaves that here with the
 * method's name, and takes it away again around each call that the method makes. What the debugger
 * evaluates on the thread meanwhile therefore changes nothing.
 */
public final class InPlace {
  /** A call of a method as its own twin. */
  public record Call(String method, Object tx) {}

  private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

  /** Each rewritten method's name and descriptor, by its class's loader and name. */
  private static final Map<ClassLoader, Map<String, Set<String>>> METHODS = new WeakHashMap<>();

  private InPlace() {}

  /** Makes a call the thread's current one, and returns the one that was. */
  public static @Nullable Call exchange(@Nullable Call call) {
    Call outer = CURRENT.get();
    CURRENT.set(call);
    return outer;
  }

  /** Returns the transaction of a method that is starting, or null if it runs as plain code. */
  @SuppressWarnings("ReferenceEquality") // A class initializer may have suspended it.
  public static @Nullable Object transactionOf(String method) {
    Call call = CURRENT.get();
    return call != null && call.method.equals(method) && call.tx == Txn.running() ? call.tx : null;
  }

  /** Tells whether the method can serve as its own twin. */
  public static synchronized boolean has(Member method) {
    return METHODS
        .getOrDefault(method.owner().getClassLoader(), Map.of())
        .getOrDefault(Names.internal(method.owner()), Set.of())
        .contains(method.name() + method.descriptor());
  }

  static synchronized boolean has(ClassLoader loader, String className) {
    return METHODS.getOrDefault(loader, Map.of()).containsKey(className);
  }

  static synchronized void note(ClassLoader loader, String className, Set<String> methods) {
    METHODS.computeIfAbsent(loader, unused -> new HashMap<>()).put(className, methods);
  }
}
