package dev.tacit.agent.models;

import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.snapshots.ReadOnlyBlock;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One attempt's changes to its thread's {@code ThreadLocal}s, and the {@link Models} of the map
 * that holds their values. Plain code on the same thread uses that map, so it cannot be twinned.
 *
 * <p>The changes are a list whose head is a transactional word, so whatever undoes a block drops
 * that block's changes. The real map is made to match the list when the transaction ends, and
 * before plain code runs in it.
 */
public final class ThreadLocals {
  private static final Class<?> MAP = Jvm.jdkClass("java.lang.ThreadLocal$ThreadLocalMap");
  private static final Class<?> ENTRY = Jvm.jdkClass(MAP.getName() + "$Entry");
  private static final long VALUE = Jvm.MACHINE.fieldOffset(ENTRY, "value");
  private static final long HEAD =
      Address.ofField(
          Jvm.MACHINE.fieldOffset(ThreadLocals.class, "head"),
          Address.REF,
          false,
          "the thread's map of ThreadLocals");
  private static final MethodHandle GET_MAP =
      Jvm.method(ThreadLocal.class, "getMap", MAP, Thread.class);
  private static final MethodHandle GET_ENTRY =
      Jvm.method(MAP, "getEntry", ENTRY, ThreadLocal.class);
  private static final MethodHandle SET =
      Jvm.handleOf(new Member(ThreadLocal.class, "set", "(" + Bytecode.OBJECT + ")V", 0));
  private static final MethodHandle REMOVE =
      Jvm.handleOf(new Member(ThreadLocal.class, "remove", "()V", 0));

  /** What twins take for every thread's map. */
  private static final Object ANY_MAP = Jvm.MACHINE.allocate(MAP);

  private static final Object ABSENT = new Object();

  /** The changes of this thread's transactions. There are several if one is suspended. */
  private static final ThreadLocal<List<ThreadLocals>> OPEN = new ThreadLocal<>();

  private static final class Change {
    final Object local;
    final @Nullable Object value;
    final @Nullable Change previous;
    final int depth;
    @Nullable Object replaced;

    Change(Object local, @Nullable Object value, @Nullable Change previous) {
      this.local = local;
      this.value = value;
      this.previous = previous;
      this.depth = depthOf(previous) + 1;
    }
  }

  private final Txn tx;

  /** Read only by barriers. */
  @SuppressWarnings("UnusedVariable")
  private @Nullable Change head;

  /** The newest change that the real map has. */
  private @Nullable Change applied;

  private ThreadLocals(Txn tx) {
    this.tx = tx;
  }

  static Object getMap(Object local, Object thread, Object tx) {
    return ANY_MAP;
  }

  static @Nullable Object getEntry(Object map, Object local, Object transaction) {
    Txn tx = (Txn) transaction;
    ThreadLocals changes = of(tx);
    Object value = changes == null ? load(local) : changes.find(local);
    if (value == ABSENT) {
      return null;
    }
    Object entry = Jvm.MACHINE.allocate(ENTRY);
    Jvm.MACHINE.storeRef(entry, VALUE, value);
    Barriers.allocated(tx, entry);
    return entry;
  }

  static void set(Object map, Object local, @Nullable Object value, Object tx) {
    ThreadLocals changes = of((Txn) tx);
    (changes == null ? open((Txn) tx) : changes).put(local, value);
  }

  static void remove(Object map, Object local, Object tx) {
    set(map, local, ABSENT, tx);
  }

  /** Shows an irrevocable attempt's changes to the plain code that it is about to call. */
  public static void beforeOpaque(Txn tx) {
    ThreadLocals changes = of(tx);
    if (changes != null) {
      changes.apply(changes.newest());
    }
  }

  /** Acts as {@link #beforeOpaque}. Only an attempt that has stepped out is sure of its hooks. */
  public static void beforeUntracked(Txn tx) {
    ThreadLocals changes = of(tx);
    Change newest = changes == null ? null : changes.newest();
    if (changes != null && newest != changes.applied) {
      tx.absence.beforeUntracked();
      tx.absence.afterCall();
      changes.apply(newest);
    }
  }

  private static @Nullable ThreadLocals of(Txn tx) {
    List<ThreadLocals> open = OPEN.get();
    for (int i = 0; open != null && i < open.size(); i++) {
      if (open.get(i).tx == tx) {
        return open.get(i);
      }
    }
    return null;
  }

  private static ThreadLocals open(Txn tx) {
    if (OPEN.get() == null) {
      OPEN.set(new ArrayList<>());
    }
    ThreadLocals changes = new ThreadLocals(tx);
    OPEN.get().add(changes);
    return changes;
  }

  private void close() {
    if (OPEN.get().remove(this)) {
      apply((Change) HeapAccess.ref(this, HEAD));
    }
  }

  /** Reads the head, and takes out of the real map what has been undone. */
  private @Nullable Change newest() {
    Change newest = (Change) Barriers.readRef(tx, this, HEAD);
    revertAllBut(newest);
    return newest;
  }

  private @Nullable Object find(Object local) {
    for (Change each = newest(); each != null && each != applied; each = each.previous) {
      if (each.local == local) {
        return each.value;
      }
    }
    return load(local);
  }

  private void put(Object local, @Nullable Object value) {
    Change newest = newest();
    if (newest == null) {
      tx.hooks().beforeReports(this::close);
    }
    Change change = new Change(local, value, without(local, newest));
    ReadOnlyBlock readOnly = tx.snapshot.block();
    if (readOnly == null || !isInitialValue()) {
      Barriers.writeRef(tx, this, HEAD, change);
      return;
    }
    if (value != null) {
      readOnly.share(value);
    }
    if (tx.past != null) {
      head = change; // Its commit stores nothing, and the thread must get this value again.
    } else {
      Barriers.writeCache(tx, this, HEAD, 0, change);
    }
  }

  /**
   * Tells whether the caller is a {@code get} that has found no value, which a snapshot may make.
   */
  private static boolean isInitialValue() {
    Outside.reserveStack();
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(at -> at.getClassName().equals(ThreadLocals.class.getName()))
                    .findFirst())
        .filter(caller -> caller.getMethodName().equals("setInitialValue"))
        .isPresent();
  }

  /** Drops a change that has not been applied, so that a loop does not make the list grow. */
  private @Nullable Change without(Object local, @Nullable Change newest) {
    Deque<Change> later = new ArrayDeque<>();
    for (Change each = newest; each != null && each != applied; each = each.previous) {
      if (each.local == local) {
        Change rebuilt = each.previous;
        for (Change kept : later) {
          rebuilt = new Change(kept.local, kept.value, rebuilt);
        }
        return rebuilt;
      }
      later.push(each);
    }
    return newest;
  }

  private void apply(@Nullable Change newest) {
    revertAllBut(newest);
    Deque<Change> due = new ArrayDeque<>();
    for (Change each = newest; each != null && each != applied; each = each.previous) {
      due.push(each);
    }
    for (Change change : due) {
      change.replaced = load(change.local);
      store(change.local, change.value);
      applied = change;
    }
  }

  private void revertAllBut(@Nullable Change newest) {
    Change kept = newest;
    for (Change last = applied; last != null && last != kept; last = applied) {
      if (kept != null && kept.depth > last.depth) {
        kept = kept.previous;
      } else {
        store(last.local, last.replaced);
        applied = last.previous;
      }
    }
  }

  private static int depthOf(@Nullable Change change) {
    return change == null ? 0 : change.depth;
  }

  private static @Nullable Object load(Object local) {
    try {
      Object map = (Object) GET_MAP.invokeExact(local, (Object) Thread.currentThread());
      Object entry = map == null ? null : (Object) GET_ENTRY.invokeExact(map, local);
      return entry == null ? ABSENT : Jvm.MACHINE.loadRef(entry, VALUE);
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }

  private static void store(Object local, @Nullable Object value) {
    try {
      if (value == ABSENT) {
        REMOVE.invokeExact(local);
      } else {
        SET.invokeExact(local, value);
      }
    } catch (Throwable t) {
      throw Jvm.rethrow(t);
    }
  }
}
