package dev.tacit.stm.explicit;

import dev.tacit.stm.internal.api.Blocks;
import dev.tacit.stm.internal.api.CellAccess;
import dev.tacit.stm.internal.api.Control;
import dev.tacit.stm.internal.api.ElementAccess;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that names each shared access, and so needs no agent. It works on every engine.
 * Plain fields that its body touches are <b>not</b> protected.
 *
 * <pre>{@code
 * Transaction.run(tx -> {
 *   tx.write(from, tx.read(from) - amount);
 *   tx.write(to, tx.read(to) + amount);
 * });
 * }</pre>
 *
 * <p>{@link #run} and {@link #call} repeat their body until it commits, and nest in any running
 * transaction. {@link #start} leaves the loop to the caller. A transaction belongs to the thread
 * that began it.
 */
public final class Transaction implements AutoCloseable {
  /**
   * A body with a result.
   *
   * @param <T> the result
   * @param <X> the checked exception that it throws, if any
   */
  @FunctionalInterface
  public interface Body<T extends @Nullable Object, X extends Throwable> {
    /** Runs one attempt. */
    T call(Transaction tx) throws X;
  }

  /**
   * A body without a result.
   *
   * @param <X> the checked exception that it throws, if any
   */
  @FunctionalInterface
  public interface Action<X extends Throwable> {
    /** Runs one attempt. */
    void run(Transaction tx) throws X;
  }

  private final Txn txn;
  private final long attempt;
  private final boolean manual;

  private Transaction(Txn txn, boolean manual) {
    this.txn = txn;
    this.attempt = txn.attempt();
    this.manual = manual;
  }

  /** Runs the body until it commits, and returns its result. An exception rolls it back. */
  public static <T extends @Nullable Object, X extends Throwable> T call(Body<T, X> body) throws X {
    return Blocks.<T, X>explicit(body, txn -> body.call(new Transaction(txn, false)));
  }

  /** Runs the action until it commits. An exception rolls it back. */
  public static <X extends Throwable> void run(Action<X> action) throws X {
    Blocks.<Boolean, X>explicit(
        action,
        txn -> {
          action.run(new Transaction(txn, false));
          return true;
        });
  }

  /**
   * Starts one attempt, which the caller must end. An access that meets a conflict throws {@link
   * AbortedError}, so no inconsistent value is ever returned.
   *
   * <p>An attempt that follows a lost one counts as the same transaction, for priority and for time
   * limits.
   *
   * <pre>{@code
   * for (boolean done = false; !done; ) {
   *   try (Transaction tx = Transaction.start()) {
   *     tx.write(count, tx.read(count) + 1);
   *     done = tx.commit();
   *   } catch (AbortedError conflict) {
   *     // start again
   *   }
   * }
   * }</pre>
   *
   * @throws IllegalStateException in a running transaction
   */
  public static Transaction start() {
    return new Transaction(Control.start(), true);
  }

  /** Reads the reference. */
  @SuppressWarnings({"unchecked", "NullAway"}) // Only a T is ever stored.
  public <T extends @Nullable Object> T read(Ref<T> ref) {
    return (T) CellAccess.readRef(running(), ref);
  }

  /** Reads the reference. */
  public long read(LongRef ref) {
    return CellAccess.readBits(running(), ref);
  }

  /** Reads the element. */
  @SuppressWarnings({"unchecked", "NullAway"}) // It is an element of a T[].
  public <T extends @Nullable Object> T read(T[] array, int index) {
    return (T) ElementAccess.read(running(), array, index);
  }

  /** Reads the element. */
  public int read(int[] array, int index) {
    return (int) ElementAccess.readBits(running(), array, ElementAccess.address(array, index));
  }

  /** Reads the element. */
  public long read(long[] array, int index) {
    return ElementAccess.readBits(running(), array, ElementAccess.address(array, index));
  }

  /** Writes the reference. */
  public <T extends @Nullable Object> void write(Ref<T> ref, T value) {
    CellAccess.writeRef(running(), ref, value);
  }

  /** Writes the reference. */
  public void write(LongRef ref, long value) {
    CellAccess.writeBits(running(), ref, value);
  }

  /** Writes the element. */
  public <T extends @Nullable Object> void write(T[] array, int index, T value) {
    ElementAccess.write(running(), array, index, value);
  }

  /** Writes the element. */
  public void write(int[] array, int index, int value) {
    Barriers.writeBits(running(), array, ElementAccess.address(array, index), value);
  }

  /** Writes the element. */
  public void write(long[] array, int index, long value) {
    Barriers.writeBits(running(), array, ElementAccess.address(array, index), value);
  }

  /** Returns the object's current version, which the caller must not change. */
  @SuppressWarnings("unchecked") // Only a T is ever stored.
  public <T> T openRead(TxObject<T> object) {
    return (T) CellAccess.open(running(), object);
  }

  /**
   * Returns this transaction's own version of the object, which a commit makes current. After
   * {@link #openRead} this is an upgrade, and the version that was read no longer shows changes.
   * After a nested block that opened the object is undone, open it again.
   */
  public <T> T openWrite(TxObject<T> object) {
    Txn running = running();
    T version = openRead(object);
    if (CellAccess.isWrittenInBlock(running, object)) {
      return version;
    }
    T copy = object.copy(version);
    if (CellAccess.isWritten(running, object)) {
      // An outer block holds this version. Keep it live, and fall back on the copy at an undo.
      CellAccess.amend(running, object, copy);
      copy = version;
    }
    CellAccess.writeVersion(running, object, copy);
    return copy;
  }

  /**
   * Forgets that the object was opened for reading, so that a later change to it need not abort
   * this transaction. That gives up serializability for this read: the caller must know that the
   * value no longer matters. An object that is open for writing stays open.
   */
  public void release(TxObject<?> object) {
    CellAccess.release(running(), object);
  }

  /** Tells whether the attempt could still commit. If not, it is aborted. */
  public boolean validate() {
    return running().validate();
  }

  /**
   * Ends an attempt from {@link #start()}.
   *
   * @return whether it committed; if not, it was rolled back
   */
  public boolean commit() {
    return started("commit").endManual(true);
  }

  /** Ends an attempt from {@link #start()} and rolls it back. */
  public void abort() {
    started("abort").endManual(false);
  }

  /** Aborts an attempt from {@link #start()} unless it has ended. */
  @Override
  public void close() {
    if (txn.isRunning(attempt)) {
      abort();
    }
  }

  private Txn running() {
    txn.checkRunning(attempt);
    return txn;
  }

  private Txn started(String operation) {
    if (!manual || running().depth() != 1) {
      throw new IllegalStateException(
          "Cannot "
              + operation
              + " inside Transaction.run, Transaction.call or an @Atomic method;"
              + " return to commit, or throw to roll back");
    }
    return txn;
  }
}
