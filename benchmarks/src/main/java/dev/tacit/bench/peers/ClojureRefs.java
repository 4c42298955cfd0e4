package dev.tacit.bench.peers;

import clojure.lang.LockingTransaction;
import clojure.lang.Ref;
import org.jspecify.annotations.Nullable;

/** Clojure's refs, by the calls that {@code dosync}, {@code deref} and {@code ref-set} make. */
public final class ClojureRefs implements Peer<ClojureRefs.Implicit, Ref, Ref> {
  /** Clojure has no handle: it finds the transaction through the thread. */
  public enum Implicit {
    TRANSACTION
  }

  @Override
  public boolean update(Body<Implicit> body) {
    try {
      return (Boolean) LockingTransaction.runInTransaction(body);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Ref newRef(@Nullable Object value) {
    return new Ref(value);
  }

  @Override
  public @Nullable Object get(Implicit tx, Ref ref) {
    return ref.deref();
  }

  @Override
  public void set(Implicit tx, Ref ref, @Nullable Object value) {
    ref.set(value);
  }

  /** One dummy write, where {@code ensure} would take a lock on every ref that was read. */
  @Override
  public void preventWriteSkew(Implicit tx, Ref ref) {
    ref.set(ref.deref());
  }

  @Override
  public Ref newInt() {
    return new Ref(0);
  }

  @Override
  public int getInt(Implicit tx, Ref ref) {
    return (Integer) ref.deref();
  }

  @Override
  public void add(Implicit tx, Ref ref, int change) {
    ref.set(getInt(tx, ref) + change);
  }
}
