package dev.tacit.wstm;

import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.toolkit.Commit;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * What rivals see of a committing transaction. There is one for each commit slot, used by whoever
 * holds the slot. Each use is a new owner, and the status names its owner, so a rival that is late
 * can neither abort nor help the wrong one.
 *
 * <p>The holder sets the status and the ceiling with release stores. Rivals come here only through
 * an orec that names the owner, and the CAS which put it there follows those stores.
 */
final class Descriptor {
  enum Status {
    ACTIVE,
    COMMITTED,
    ABORTED,
    /** The owner has given up all its orecs, and the descriptor serves another. */
    GONE
  }

  private static final Status[] STATUSES = Status.values();
  private static final int STATUS_BITS = 2;

  private static final VarHandle STATUS = handleOf("status");
  private static final VarHandle CEILING = handleOf("ceiling");

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long before1, before2, before3, before4, before5, before6, before7;

  private volatile long status;
  private volatile long ceiling;

  @SuppressWarnings({"unused", "MultipleVariableDeclarations"})
  private long after1, after2, after3, after4, after5, after6, after7;
  private final int slot;
  private volatile @Nullable ContentionManager manager;
  private volatile @Nullable Commit commit;

  /** The key over which a rival last aborted an owner. Racy, as it only serves diagnostics. */
  int lostKey;

  Descriptor(int slot) {
    this.slot = slot;
    status = pack(OrecWord.firstOwner(slot), Status.ABORTED);
  }

  /**
   * Starts a new use, and returns its owner word.
   *
   * @param highestVersion the highest version among the orecs that it will acquire
   * @param writes what helpers should store, if there may be any
   */
  long activate(ContentionManager ownManager, long highestVersion, @Nullable Commit writes) {
    long owner = OrecWord.nextOwner(ownerIn(status));
    CEILING.setRelease(this, Math.max(ceiling(), highestVersion));
    STATUS.setRelease(this, pack(owner, Status.ACTIVE));
    if (manager != ownManager) {
      manager = ownManager;
    }
    if (writes != null) {
      commit = writes;
    }
    return owner;
  }

  /** Lets go of the user's objects. */
  void finish() {
    if (commit != null) {
      commit = null;
    }
  }

  Status statusOf(long owner) {
    long seen = status;
    return ownerIn(seen) == owner ? STATUSES[(int) seen & 3] : Status.GONE;
  }

  /** The one CAS that commits a transaction, or aborts it. */
  boolean decide(long owner, Status outcome) {
    return STATUS.compareAndSet(this, pack(owner, Status.ACTIVE), pack(owner, outcome));
  }

  /** Returns the owner's writes, if it has committed and has yet to finish. */
  @Nullable Commit commitOf(long owner) {
    if (statusOf(owner) != Status.COMMITTED) {
      return null;
    }
    Commit seen = commit;
    return statusOf(owner) == Status.COMMITTED ? seen : null;
  }

  /** Returns a version no lower than any that an orec had when this descriptor acquired it. */
  long ceiling() {
    return ceiling;
  }

  @SuppressWarnings("NullAway") // Set before any orec names this descriptor.
  ContentionManager manager() {
    return manager;
  }

  /** The status takes the place of the owner word's form, which is always the same. */
  @SuppressWarnings("EnumOrdinal") // It never leaves this class.
  private static long pack(long owner, Status status) {
    return owner >>> STATUS_BITS << STATUS_BITS | status.ordinal();
  }

  private long ownerIn(long status) {
    return status >>> STATUS_BITS << STATUS_BITS | OrecWord.firstOwner(slot);
  }

  private static VarHandle handleOf(String field) {
    try {
      return MethodHandles.lookup().findVarHandle(Descriptor.class, field, long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
