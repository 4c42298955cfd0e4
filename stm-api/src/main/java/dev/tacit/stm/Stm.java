package dev.tacit.stm;

import dev.tacit.stm.internal.api.Blocks;
import dev.tacit.stm.internal.api.Control;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts, composes and controls transactions.
 *
 * <p>Only {@link #atomic} and {@link #snapshot} need the agent. The other methods also serve the
 * transactions of {@link dev.tacit.stm.explicit.Transaction}.
 */
public final class Stm {
  private Stm() {}

  /**
   * A block with a result.
   *
   * @param <T> the result
   * @param <X> the checked exception that it throws, if any
   */
  @FunctionalInterface
  public interface Body<T extends @Nullable Object, X extends Throwable> {
    /** Runs the block. */
    T call() throws X;
  }

  /**
   * A block without a result.
   *
   * @param <X> the checked exception that it throws, if any
   */
  @FunctionalInterface
  public interface Action<X extends Throwable> {
    /** Runs the block. */
    void run() throws X;
  }

  /**
   * Runs the block as {@link Atomic} runs a method, and returns its result.
   *
   * @throws IllegalStateException without the agent, before the block runs
   */
  public static <T extends @Nullable Object, X extends Throwable> T atomic(Body<T, X> body)
      throws X {
    return Blocks.atomic(body);
  }

  /**
   * Runs the block as {@link Atomic} runs a method.
   *
   * @throws IllegalStateException without the agent, before the block runs
   */
  public static <X extends Throwable> void atomic(Action<X> action) throws X {
    Blocks.atomic(action);
  }

  /**
   * Runs the block once, on the committed state of one instant, and returns its result. Writers go
   * on meanwhile, and the block is never aborted. Inside a transaction it is a nested block that
   * may not write.
   *
   * <p>It reads the past, so it may reach an object that a later transaction has handed to plain
   * code. Call {@link #quiesce} before plain code changes such an object.
   *
   * @throws IllegalStateException if the block writes to an object that it did not make, retries,
   *     or makes a call that cannot be undone; and without the agent, before the block runs
   */
  public static <T extends @Nullable Object, X extends Throwable> T snapshot(Body<T, X> body)
      throws X {
    return Blocks.snapshot(body);
  }

  /**
   * Rolls the transaction back, sleeps until another one writes a word that it read, and runs it
   * again. It never returns. An interrupt ends the wait with a {@link RetryInterruptedException}.
   *
   * @throws IllegalStateException outside a transaction, in an irrevocable one, or in one that has
   *     read nothing and so could never wake
   */
  public static void retry() {
    Control.retry();
  }

  /**
   * Acts as {@link #retry()}, but returns once this transaction has waited that long in all. The
   * code after it cannot run while another transaction is irrevocable. If one keeps it waiting for
   * a second past the limit, the outermost block throws {@link IllegalStateException}.
   */
  public static void retryFor(Duration limit) {
    Control.retryFor(limit);
  }

  /**
   * Runs {@code first}; if it retries, undoes it alone and runs {@code second}. If both retry, the
   * transaction wakes on what either read. Outside a transaction this starts one, as {@link
   * #atomic} does.
   */
  public static <T extends @Nullable Object, X extends Throwable> T orElse(
      Body<? extends T, ? extends X> first, Body<? extends T, ? extends X> second) throws X {
    return Blocks.<T, X>firstOf(Arrays.<Body<? extends T, ? extends X>>asList(first, second));
  }

  /**
   * Acts as {@link #orElse} over any number of alternatives, in order. The stack does not grow with
   * their number.
   *
   * @throws IllegalArgumentException if there are none
   */
  public static <T extends @Nullable Object, X extends Throwable> T firstOf(
      List<? extends Body<? extends T, ? extends X>> alternatives) throws X {
    List<Body<? extends T, ? extends X>> copy = List.copyOf(alternatives);
    if (copy.isEmpty()) {
      throw new IllegalArgumentException(
          "Stm.firstOf has no alternative to run; give it at least one");
    }
    return Blocks.<T, X>firstOf(copy);
  }

  /**
   * Runs the hook after the transaction commits, outside it, in the order of registration. A block
   * that is undone drops its hooks. If a hook throws, the commit stands, the others run, and the
   * exception goes to the thread's uncaught exception handler.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static void afterCommit(Runnable hook) {
    Control.afterCommit(hook);
  }

  /**
   * Runs the hook if the current block is undone, for any cause, as soon as the attempt has ended.
   * Order and exceptions are as for {@link #afterCommit}.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static void afterRollback(Runnable hook) {
    Control.afterRollback(hook);
  }

  /**
   * Once this returns, the attempt runs alone and will not be run again, so it may do I/O. An
   * exception still undoes its transactional writes.
   *
   * @throws IllegalStateException outside a transaction
   */
  public static void irrevocable() {
    Control.irrevocable();
  }

  /** Tells whether the caller runs in a transaction. */
  public static boolean inTransaction() {
    return Control.inTransaction();
  }

  /**
   * Checks that {@link Atomic} methods are protected.
   *
   * @throws IllegalStateException without the agent, naming the flag to add
   */
  public static void requireAgent() {
    Control.requireAgent();
  }

  /**
   * Waits until no earlier transaction can still store to the heap, and the {@linkplain #snapshot
   * snapshots} that are open have ended. Call it before plain code changes what a snapshot may
   * read. Under {@code nonblocking=true}, call it before plain code uses what a transaction wrote,
   * unlinked or was handed. Otherwise there is no need.
   *
   * @throws IllegalStateException in a transaction
   */
  public static void quiesce() {
    Control.quiesce();
  }

  /** Returns a snapshot of the counts. Transactions that end meanwhile may be missing from it. */
  public static Stats stats() {
    return Control.stats();
  }
}
