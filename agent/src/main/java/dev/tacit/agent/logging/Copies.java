package dev.tacit.agent.logging;

import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;

import dev.tacit.agent.boundary.LibraryTable;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Date;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies a log call's arguments as the transaction sees them. A value that a format may look into
 * keeps its type. Any other object becomes its text, and a supplier is asked at once.
 */
final class Copies {
  private static final String MESSAGE = "org.apache.logging.log4j.message.Message";
  private static final String TEXT = "()Ljava/lang/String;";
  private static final String OBJECT = "()Ljava/lang/Object;";

  /** An array may contain itself. */
  private static final int MAX_DEPTH = 4;

  private static final Set<Class<?>> VALUES =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          Class.class);

  private static final ClassValue<Map<String, Member>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Member> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Stands for an object whose {@code toString} threw, since each logger has its way with that. */
  private record Unprintable(RuntimeException thrown) {
    @Override
    public String toString() {
      throw thrown;
    }
  }

  private final Function<Member, MethodHandle> targets;

  /** The function gives what a transaction calls in place of a method. */
  Copies(Function<Member, MethodHandle> targets) {
    this.targets = targets;
  }

  /** Copies an argument whose parameter has this type. */
  @Nullable Object of(Class<?> parameter, @Nullable Object argument, Txn tx) throws Throwable {
    return copy(parameter, argument, 0, tx);
  }

  /** Copies a diagnostic context. */
  @Nullable Object of(Context context, Txn tx) throws Throwable {
    return context.isInUse()
        ? (Object) targets.apply(context.read()).invokeExact((Object) tx)
        : null;
  }

  private @Nullable Object copy(Class<?> declared, @Nullable Object argument, int depth, Txn tx)
      throws Throwable {
    if (argument == null || isValue(argument)) {
      return argument;
    } else if (argument.getClass().isArray()) {
      return depth == MAX_DEPTH ? "[...]" : copyArray(declared, argument, depth, tx);
    } else if (declared.isInterface() && declared.getName().endsWith("Supplier")) {
      return ask(declared, argument, tx);
    } else if (LibraryTable.supertype(argument.getClass(), MESSAGE) != null) {
      call(argument, "getFormattedMessage", TEXT, tx); // which it remembers
      return argument;
    } else if (declared != Object.class && declared != CharSequence.class) {
      return argument;
    } else if (argument instanceof Date) {
      return call(argument, "clone", OBJECT, tx);
    }
    try {
      return call(argument, "toString", TEXT, tx);
    } catch (RuntimeException thrown) {
      tx.caught(thrown);
      return declared == Object.class ? new Unprintable(thrown) : thrown.toString();
    }
  }

  private static boolean isValue(Object object) {
    return VALUES.contains(object.getClass())
        || object instanceof Throwable
        || object instanceof Enum
        || object.getClass().getPackageName().equals("java.time");
  }

  private Object copyArray(Class<?> declared, Object array, int depth, Txn tx) throws Throwable {
    int length = Array.getLength(array);
    int kind = HeapAccess.elementKind(array);
    Class<?> wanted =
        declared.isArray()
            ? declared
            : array instanceof Object[] ? Object[].class : array.getClass();
    Class<?> element = wanted.getComponentType();
    Object copy = Array.newInstance(element, length);
    for (int index = 0; index < length; index++) {
      long address = HeapAccess.element(kind, index);
      if (copy instanceof Object[] elements) {
        elements[index] = copy(element, Barriers.readRef(tx, array, address), depth + 1, tx);
      } else {
        HeapAccess.store(copy, address, Barriers.readBits(tx, array, address), null);
      }
    }
    return copy;
  }

  /** Returns a supplier of the same type, which gives a copy of what this one gives now. */
  private Object ask(Class<?> type, Object supplier, Txn tx) throws Throwable {
    boolean givesMessage = type.getSimpleName().equals("MessageSupplier");
    String descriptor = givesMessage ? "()L" + MESSAGE.replace('.', '/') + ";" : OBJECT;
    Object value = copy(Object.class, call(supplier, "get", descriptor, tx), 0, tx);
    Supplier<@Nullable Object> constant = () -> value;
    if (type == Supplier.class) {
      return constant;
    }
    tx.absence.beforeLoading();
    try {
      return Proxy.newProxyInstance(
          type.getClassLoader(),
          new Class<?>[] {type},
          (proxy, method, arguments) ->
              method.getName().equals("get") ? value : method.invoke(constant, arguments));
    } finally {
      tx.absence.afterCall();
    }
  }

  private @Nullable Object call(Object receiver, String name, String descriptor, Txn tx)
      throws Throwable {
    Class<?> type = receiver.getClass();
    Member method =
        METHODS
            .get(type)
            .computeIfAbsent(
                name, absent -> Jvm.resolve(H_INVOKEVIRTUAL, type, name, descriptor, null));
    return (Object) targets.apply(method).invokeExact(receiver, (Object) tx);
  }
}
