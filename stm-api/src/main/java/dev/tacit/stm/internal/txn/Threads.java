package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.platform.Pool;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.setup.Installation;
import org.jspecify.annotations.Nullable;

/**
 * Gives each thread its {@link Txn}. A platform thread keeps one. Virtual threads are many, so each
 * borrows one for the length of a transaction.
 */
public final class Threads {
  private static final ThreadLocal<@Nullable Txn> CURRENT = new ThreadLocal<>();
  private static final Pool<Txn> SPARES = new Pool<>(256);

  private Threads() {}

  /** Makes this thread use a runtime of its own choosing. Tests run several in one JVM so. */
  public static void bind(Domain domain) {
    adopt(new Txn(domain, null, false));
  }

  /** Ends a {@link #bind}. */
  public static void unbind() {
    CURRENT.remove();
  }

  static Txn acquire() {
    Txn txn = CURRENT.get();
    return txn != null && txn.absence.suspensions == 0 ? txn : acquireOther(txn);
  }

  static @Nullable Txn running() {
    Txn txn = CURRENT.get();
    if (txn == null) {
      Installation.rejectSecondCopy(); // It would answer for the wrong runtime.
    }
    while (txn != null && txn.absence.suspensions > 0) {
      txn = txn.child;
    }
    return txn != null && txn.depth > 0 ? txn : null;
  }

  /** Suspends the running transaction, if there is one, for a class initializer. Returns it. */
  public static @Nullable Txn suspendForInitializer() {
    for (Txn txn = CURRENT.get(); txn != null; txn = txn.child) {
      if (txn.absence.suspensions > 0) {
        txn.absence.beforeInitializer();
      }
    }
    Txn running = running();
    if (running != null) {
      running.absence.suspend();
    }
    return running;
  }

  /** Has the thread's next transaction start from a new state. */
  static void discard(Txn txn) {
    if (txn.parent != null) {
      txn.parent.child = null;
    } else {
      bind(txn.domain);
    }
  }

  public static Domain domain() {
    Txn txn = CURRENT.get();
    return txn != null ? txn.domain : Installation.domain();
  }

  static void giveBack(Txn txn) {
    CURRENT.remove();
    SPARES.give(txn);
  }

  private static Txn acquireOther(@Nullable Txn suspended) {
    if (suspended == null) {
      boolean virtual = CurrentThread.isVirtual();
      Txn spare = virtual ? SPARES.take() : null;
      return adopt(spare != null ? spare : new Txn(Installation.domain(), null, virtual));
    }
    Txn txn = suspended;
    while (txn.absence.suspensions > 0) {
      if (txn.child == null) {
        txn.child = new Txn(txn.domain, txn, false);
      }
      txn = txn.child;
    }
    txn.upkeep.joinCurrentThread();
    return txn;
  }

  private static Txn adopt(Txn txn) {
    txn.upkeep.joinCurrentThread();
    CURRENT.set(txn);
    return txn;
  }
}
