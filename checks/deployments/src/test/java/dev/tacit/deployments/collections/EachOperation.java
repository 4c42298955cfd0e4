package dev.tacit.deployments.collections;

import dev.tacit.stm.Stm;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.stream.Stream;

/**
 * Makes each operation on a collection a {@link Rehearsal}. The views, iterators, entries and
 * streams that it hands out are treated likewise, so each is a shared object by its first use.
 */
final class EachOperation implements InvocationHandler {
  /** The interfaces that have had a method called in a transaction. */
  static final Set<Class<?>> USED = new HashSet<>();

  private static final ClassValue<Class<?>[]> INTERFACES =
      new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
          return Stream.of(
                  NavigableMap.class,
                  SortedMap.class,
                  Map.class,
                  NavigableSet.class,
                  SortedSet.class,
                  Set.class,
                  List.class,
                  Queue.class,
                  Collection.class,
                  Map.Entry.class,
                  ListIterator.class,
                  Iterator.class,
                  Spliterator.class,
                  Stream.class)
              .filter(candidate -> candidate.isAssignableFrom(type))
              .toArray(Class<?>[]::new);
        }
      };

  private final Object target;

  private EachOperation(Object target) {
    this.target = target;
  }

  /** Returns a stand-in for a collection or a part of one, and anything else as it is. */
  static Object wrap(Object value) {
    if (value == null || INTERFACES.get(value.getClass()).length == 0) {
      return value;
    }
    return Proxy.newProxyInstance(
        EachOperation.class.getClassLoader(),
        INTERFACES.get(value.getClass()),
        new EachOperation(value));
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    DirectCall call = DirectCall.of(method);
    if (arguments != null && arguments[0] == proxy) {
      arguments[0] = target; // queue.equals(queue) goes by identity
    }
    if (Stm.inTransaction()) {
      return call.on(target, arguments); // an argument or a callback of another operation
    }
    USED.add(method.getDeclaringClass());
    return wrap(Rehearsal.undoThenCommit(() -> call.on(target, arguments)));
  }
}
