package dev.tacit.bench.peers;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Another STM, reduced to what the core structures need so that each is written once. A measured
 * JVM uses one implementation, so the compiler inlines these calls.
 *
 * @param <T> its transaction
 * @param <R> its reference to an object
 * @param <I> its reference to an {@code int}
 */
public interface Peer<T, R, I> {
  /** Runs a transaction that may write. */
  boolean update(Body<T> body);

  /** Runs a transaction that only reads. */
  default boolean query(Body<T> body) {
    return update(body);
  }

  R newRef(@Nullable Object value);

  @Nullable Object get(T tx, R ref);

  void set(T tx, R ref, @Nullable Object value);

  /**
   * Where isolation is only by snapshot, makes this transaction conflict with the ref's writers.
   */
  default void preventWriteSkew(T tx, R ref) {}

  I newInt();

  int getInt(T tx, I ref);

  void add(T tx, I ref, int change);

  /** Returns a result of any type, for checks. */
  default <V> V inspect(Function<T, V> reader) {
    AtomicReference<V> result = new AtomicReference<>();
    query(
        tx -> {
          result.set(reader.apply(tx));
          return true;
        });
    return requireNonNull(result.get());
  }
}
