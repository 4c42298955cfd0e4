package dev.tacit.agent.boundary;

import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.internal.waiting.WaitList;
import dev.tacit.stm.spi.Address;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;

/**
 * The rules for concurrent collections, atomic variables, futures and locks.
 *
 * <p>One that the attempt made is its own, and all its methods are twinned. A shared one is only
 * read by twins, and only written by plain code. A transaction that writes one is irrevocable, so
 * it has ended the turn of every attempt that might have read it, and each read checks the turn.
 * The JDK's algorithms allow a reader to stop anywhere, and so an abort to strike anywhere. Some
 * readers tidy up as they go; such an update is made at once, and stays.
 *
 * <p>No commit has those writes in its logs. So each read is also a read of one word that stands
 * for all concurrent objects, and a write looks whether any waiter has read that.
 */
public final class Concurrency {
  /** What a method does to its receiver. */
  public enum Use {
    /** It makes the receiver, or is reached only from a method that has been judged. */
    INTERNAL,
    READS,
    /** It reads under a lock, which an abort must not interrupt, and calls nothing of a user's. */
    LOOKS,
    /** It reads under a lock and may call a user's code, so it has a substitute. */
    WALKS,
    /** It moves the iterator of a queue that has a lock. */
    STEPS,
    /** It reads a future that is done, and waits for one that is not. */
    AWAITS,
    /** It gives work to another thread. */
    HANDS_OFF,
    WRITES
  }

  private static final Set<String> READING =
      words(
          """
          get getOrDefault getPlain getOpaque getAcquire getReference getStamp isMarked length sum
          intValue longValue floatValue doubleValue size isEmpty mappingCount remainingCapacity
          contains containsAll containsKey containsValue indexOf lastIndexOf equals hashCode toString
          peek peekFirst peekLast element getFirst getLast first last firstKey lastKey firstEntry
          lastEntry lower lowerKey lowerEntry floor floorKey floorEntry ceiling ceilingKey
          ceilingEntry higher higherKey higherEntry comparator getComparator getKey getValue getMap
          getMappedValue keySet values entrySet keys elements navigableKeySet descendingKeySet
          descendingMap descendingSet headMap headSet tailMap tailSet subMap subSet subList reversed
          iterator listIterator descendingIterator spliterator stream forEach toArray hasNext next
          hasPrevious previous nextIndex previousIndex hasMoreElements nextElement forEachRemaining
          tryAdvance trySplit estimateSize characteristics getCount availablePermits getState
          isDone isCancelled isCompletedExceptionally getNow resultNow exceptionNow state
          toCompletableFuture
          """);
  private static final Set<String> LOOKING =
      words("size remainingCapacity peek peekFirst peekLast toArray iterator descendingIterator");
  private static final Set<String> WALKING =
      words("contains forEach forEachRemaining spliterator toArray toString");

  /** The fields by which a view, an iterator or an entry reaches what it is part of. */
  private static final Set<String> LINKS = words("this$0 map m");

  private static final long NO_LINK = -1;
  private static final ClassValue<Long> LINK =
      new ClassValue<>() {
        @Override
        protected Long computeValue(Class<?> type) {
          if (isConcurrent(type) && type.getName().contains("$")) {
            for (Field field : type.getDeclaredFields()) {
              if (LINKS.contains(field.getName())) {
                return Jvm.MACHINE.fieldOffset(type, field.getName());
              }
            }
          }
          return type == Object.class ? NO_LINK : get(type.getSuperclass());
        }
      };

  private static final Object ALL = new int[1];
  private static final long ANY_CHANGE =
      Address.ofField(
          Jvm.MACHINE.elementOffset(Address.INT, 0), Address.INT, true, "a concurrent object");

  private static final long STAGE_RESULT =
      Jvm.MACHINE.fieldOffset(CompletableFuture.class, "result");
  private static final long TASK_STATE = Jvm.MACHINE.fieldOffset(FutureTask.class, "state");
  private static final int TASK_COMPLETING = 1;

  private Concurrency() {}

  /** Tells whether a class is one of those that these rules cover. */
  public static boolean isConcurrent(Class<?> type) {
    return type.getClassLoader() == null
        && BoundaryTable.find(type.getName(), "", "()V") == Treatment.CONCURRENT;
  }

  /** Tells whether what a class's methods do depends on who made the object. */
  public static boolean asksWhoMadeIt(Class<?> type) {
    Treatment rule =
        type.getClassLoader() == null ? BoundaryTable.find(type.getName(), "", "()V") : null;
    return rule == Treatment.CONCURRENT || rule == Treatment.LOCAL;
  }

  public static Use useOf(Member method) {
    String name = method.name();
    String owner = method.owner().getName();
    boolean isStage = owner.startsWith("java.util.concurrent.CompletableFuture");
    if (isStage && name.endsWith("Async")) {
      return Use.HANDS_OFF;
    } else if (owner.contains("Future") && (name.equals("get") || name.equals("join"))) {
      return Use.AWAITS;
    }
    // One stage calls the inner methods of another, which may be shared, so those are judged too.
    if (method.isStatic()
        || name.equals("<init>")
        || !(isStage || method.is(Modifier.PUBLIC | Modifier.PROTECTED))) {
      return Use.INTERNAL;
    }
    // A walk that takes a threshold for parallelism may use other threads.
    if (!READING.contains(name) || method.descriptor().startsWith("(J")) {
      return Use.WRITES;
    }
    if (!owner.contains("Blocking") && !owner.contains("DelayQueue")) {
      return Use.READS;
    } else if (name.equals("next") || name.equals("hasNext")) {
      return Use.STEPS;
    } else if (LOOKING.contains(name) && method.descriptor().startsWith("()")) {
      return Use.LOOKS;
    }
    // A spliterator that was made outside the transaction takes the lock, which is opaque.
    return WALKING.contains(name) && !owner.endsWith("Spliterator") ? Use.WALKS : Use.READS;
  }

  /** Tells whether the attempt made the object, and whatever it is a view of. */
  public static boolean isOwn(Object object, Txn tx) {
    long birth = tx.fresh.birthOf(object);
    if (birth == FreshObjects.SHARED || mayBeInOtherHands(object, birth, tx)) {
      return false;
    }
    long link = LINK.get(object.getClass());
    Object whole = link == NO_LINK ? null : Jvm.MACHINE.loadRef(object, link);
    return whole == null || isOwn(whole, tx);
  }

  /**
   * A rollback would undo what other threads have built on. An atomic variable is safe outside a
   * nested block, since its twin is atomic too, and the outermost block undoes no object that it
   * made.
   */
  private static boolean mayBeInOtherHands(Object object, long birth, Txn tx) {
    Effects effects = tx.effects();
    return effects != null
        && effects.mayHaveShared(birth)
        && (tx.depth() > 1
            || !object.getClass().getName().startsWith("java.util.concurrent.atomic.Atomic"));
  }

  /** Acts as {@link #isOwn} for a lock, which an irrevocable attempt may have given to others. */
  public static boolean isOwnLock(Object lock, Txn tx) {
    return tx.effects() == null && isOwn(lock, tx);
  }

  /** Tells whether no rollback would have to put the object back. */
  public static boolean isMadeInBlock(Object object, Txn tx) {
    return Barriers.isMadeInBlock(tx, object);
  }

  /**
   * Acts as {@link #isMadeInBlock}, for an object that plain code changes once the attempt is
   * irrevocable. A weak map is one: what it has taken from its queue cannot be put back.
   */
  public static boolean isLocal(Object object, Txn tx) {
    return tx.effects() == null && isMadeInBlock(object, tx);
  }

  /** Tells whether a future has its outcome, without asking a subclass. */
  public static boolean isDone(Object future, Txn tx) {
    return future instanceof FutureTask
        ? Jvm.MACHINE.loadBits(future, TASK_STATE, Address.INT) > TASK_COMPLETING
        : Jvm.MACHINE.loadRef(future, STAGE_RESULT) != null;
  }

  /** Notes a read of an object, and aborts if another transaction may have written to it. */
  public static void read(Object object, Txn tx) {
    if (Barriers.loadsPlainly(tx, ALL) || tx.fresh.glanceAt(object) == FreshObjects.SHARED) {
      Barriers.readBits(tx, ALL, ANY_CHANGE);
    }
  }

  /** Precedes an irrevocable attempt's call that may write to a concurrent object. */
  public static void beforeWrite(Txn tx) {
    WaitList waiters = Installation.domain().waiters;
    if (!waiters.isEmpty() && (waiters.concerns(ANY_CHANGE) || waiters.hasUnknowing())) {
      tx.becomeIrrevocable().noteUnknownWrites();
    }
  }

  /** Precedes an atomic update of some field, so that a nested block can be undone. */
  public static void beforeUpdate(Object base, Txn tx) {
    if (needsUndo(base, tx)) {
      for (long field : Fields.mutableIn(base.getClass())) {
        Barriers.beforeStore(tx, base, field);
      }
    }
  }

  /** Acts as {@link #beforeUpdate(Object, Txn)}, for an element. */
  public static void beforeUpdate(Object array, int index, Txn tx) {
    if (index >= 0 && index < Array.getLength(array) && needsUndo(array, tx)) {
      Barriers.beforeStore(tx, array, HeapAccess.element(HeapAccess.elementKind(array), index));
    }
  }

  /** Acts as {@link #beforeUpdate(Object, Txn)}, for a word as {@code Unsafe} names it. */
  public static void beforeUpdate(Object base, long offset, Txn tx) {
    if (!base.getClass().isArray()) {
      beforeUpdate(base, tx);
    } else if (needsUndo(base, tx)) {
      Barriers.beforeStore(tx, base, Address.ofElement(offset, HeapAccess.elementKind(base)));
    }
  }

  private static boolean needsUndo(Object base, Txn tx) {
    return !Barriers.isPrivate(tx, base) && tx.fresh.birthOf(base) != FreshObjects.SHARED;
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().replace('\n', ' ').split(" ", -1));
  }
}
