package dev.tacit.agent.models;

import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.tacit.agent.boot.Machine;
import dev.tacit.agent.boundary.Concurrency;
import dev.tacit.agent.boundary.Irrevocability;
import dev.tacit.agent.bytecode.Bytecode;
import dev.tacit.agent.bytecode.Unsupported;
import dev.tacit.agent.classes.Fields;
import dev.tacit.agent.classes.Finalizers;
import dev.tacit.agent.codegen.GeneratedClass;
import dev.tacit.agent.jvm.Jvm;
import dev.tacit.agent.jvm.Member;
import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.spi.Address;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Array;
import java.util.List;
import java.util.SimpleTimeZone;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * Transactional stand-ins for the native methods of {@code Object} and {@code System}. A model has
 * the name of its method and the erased type of its twin, and is found by those.
 */
public final class Models {
  private static final Machine MACHINE = Jvm.MACHINE;
  private static final MethodHandle CLONE =
      Jvm.handleOf(new Member(Object.class, "clone", "()" + Bytecode.OBJECT, 0));

  private static final MethodHandle CLEAR =
      Jvm.handleOf(new Member(Reference.class, "clear", "()V", 0));

  private static final MethodHandle POLL =
      Jvm.handleOf(new Member(ReferenceQueue.class, "poll", "()Ljava/lang/ref/Reference;", 0));
  private static final long QUEUE_HEAD = MACHINE.fieldOffset(ReferenceQueue.class, "head");

  private Models() {}

  public static MethodHandle of(Member method) {
    Class<?> models = classFor(method.owner());
    String descriptor = Bytecode.twinDescriptor(method.operands(), method.result());
    // While linking has room on the stack.
    for (Class<?> used : List.of(models, Fields.class, Finalizers.class, Irrevocability.class)) {
      MACHINE.initialize(used);
    }
    if (method.owner() == ReferenceQueue.class || method.name().endsWith("TaskTag")) {
      MACHINE.initialize(Concurrency.class);
    }
    return Jvm.handleOf(new Member(models, method.name(), descriptor, ACC_STATIC));
  }

  private static Class<?> classFor(Class<?> owner) {
    if (owner == Array.class) {
      return ArrayModels.class;
    } else if (owner == Thread.class) {
      return Sleeps.class;
    } else if (owner.getName().contains("ThreadLocal")) {
      return ThreadLocals.class;
    }
    if (owner == SimpleTimeZone.class || Checksum.class.isAssignableFrom(owner)) {
      return RangeModels.class;
    }
    return owner.getName().startsWith("java.") ? Models.class : InternalModels.class;
  }

  static Object clone(Object original, Object transaction) throws Throwable {
    Txn tx = (Txn) transaction;
    Class<?> type = original.getClass();
    if (!type.isArray() && original instanceof Cloneable && Finalizers.has(type)) {
      Irrevocability.before(type.getName() + ".clone()", Finalizers.REASON, tx);
    }
    long[] fields = type.isArray() ? new long[0] : fieldsToCopy(type, tx);
    Object copy = (Object) CLONE.invokeExact(original);
    if (!Barriers.loadsPlainly(tx, original) && !Barriers.isPrivate(tx, original)) {
      for (long field : fields) {
        if (Address.kind(field) == Address.REF) {
          MACHINE.storeRef(copy, Address.offset(field), Barriers.readRef(tx, original, field));
        } else {
          long bits = Barriers.readBits(tx, original, field);
          MACHINE.storeBits(copy, Address.offset(field), Address.kind(field), bits);
        }
      }
      if (type.isArray()) {
        copyElements(original, 0, copy, 0, Array.getLength(copy), tx, true);
      }
    }
    Barriers.allocated(tx, copy);
    return copy;
  }

  /** Returns an array from which plain code reads what the transaction would: itself, or a copy. */
  public static @Nullable Object readable(@Nullable Object array, Txn tx) throws Throwable {
    return array == null || Barriers.loadsPlainly(tx, array) || Barriers.isPrivate(tx, array)
        ? array
        : clone(array, tx);
  }

  private static long[] fieldsToCopy(Class<?> type, Txn tx) {
    try {
      return Fields.mutableIn(type);
    } catch (Unsupported e) {
      Irrevocability.before(type.getName() + ".clone()", e.reason(), tx);
      return new long[0]; // memory is up to date now
    }
  }

  static void arraycopy(
      @Nullable Object from,
      int start,
      @Nullable Object to,
      int at,
      int length,
      Object transaction) {
    Txn tx = (Txn) transaction;
    if (from == null || to == null || !fits(from, start, to, at, length)) {
      // The JVM finds the same fault before it touches an element, and words the exception.
      plainCopy(from, start, to, at, length);
      return;
    }
    if (!to.getClass().isInstance(from)) {
      copyChecked((Object[]) from, start, (Object[]) to, at, length, tx);
      return;
    }
    boolean inPlace = Barriers.beforeStores(tx, to, HeapAccess.elementKind(to), at, length);
    if (inPlace && (Barriers.loadsPlainly(tx, from) || Barriers.isPrivate(tx, from))) {
      plainCopy(from, start, to, at, length);
    } else {
      copyElements(from, start, to, at, length, tx, inPlace);
    }
  }

  @SuppressWarnings("NullAway") // a null is passed on for the JVM to reject
  private static void plainCopy(
      @Nullable Object from, int start, @Nullable Object to, int at, int length) {
    System.arraycopy(from, start, to, at, length);
  }

  private static boolean fits(Object from, int start, Object to, int at, int length) {
    boolean sameKind =
        from instanceof Object[]
            ? to instanceof Object[]
            : from.getClass() == to.getClass() && from.getClass().isArray();
    return sameKind
        && (start | at | length) >= 0
        && length <= Array.getLength(from) - start
        && length <= Array.getLength(to) - at;
  }

  private static void copyElements(
      Object from, int start, Object to, int at, int length, Txn tx, boolean inPlace) {
    int kind = HeapAccess.elementKind(from);
    boolean backwards = from == to && start < at;
    for (int n = 0; n < length; n++) {
      int i = backwards ? length - 1 - n : n;
      long source = element(kind, start + i);
      long target = element(kind, at + i);
      if (kind == Address.REF && inPlace) {
        MACHINE.storeRef(to, Address.offset(target), Barriers.readRef(tx, from, source));
      } else if (kind == Address.REF) {
        Barriers.writeRef(tx, to, target, Barriers.readRef(tx, from, source));
      } else if (inPlace) {
        MACHINE.storeBits(to, Address.offset(target), kind, Barriers.readBits(tx, from, source));
      } else {
        Barriers.writeBits(tx, to, target, Barriers.readBits(tx, from, source));
      }
    }
  }

  private static void copyChecked(
      Object[] from, int start, Object[] to, int at, int length, Txn tx) {
    Class<?> allowed = to.getClass().getComponentType();
    for (int i = 0; i < length; i++) {
      Object ref = Barriers.readRef(tx, from, element(Address.REF, start + i));
      if (ref != null && !allowed.isInstance(ref)) {
        // Repeat the fault in small, so that the JVM words the exception.
        Object[] culprit = (Object[]) Array.newInstance(from.getClass().getComponentType(), 1);
        culprit[0] = ref;
        System.arraycopy(culprit, 0, Array.newInstance(allowed, 1), 0, 1);
      }
      Barriers.writeRef(tx, to, element(Address.REF, at + i), ref);
    }
  }

  static long element(int kind, int index) {
    return Address.ofElement(MACHINE.elementOffset(kind, index), kind);
  }

  /** Names the class that plain code would find: no twin's, and not the method's own stub. */
  static Object getCallerClass(Object walker, Object tx) {
    Outside.reserveStack();
    Class<?> asking = ((StackWalker) walker).getCallerClass();
    int below = GeneratedClass.isBody(asking) ? 3 : 2; // this model, the twin, and any stub
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(frames -> frames.skip(below).findFirst())
        .map(frame -> GeneratedClass.originalOf(frame.getDeclaringClass()))
        .orElseThrow(() -> new IllegalCallerException("no caller"));
  }

  static void wait(Object monitor, Object tx) throws InterruptedException {
    wait(monitor, 0, tx);
  }

  @SuppressWarnings("WaitNotInLoop") // the loop is the caller's
  static void wait(Object monitor, long millis, Object transaction) throws InterruptedException {
    Txn tx = (Txn) transaction;
    if (millis == 0) {
      throw tx.fail(
          new IllegalStateException(
              "Object.wait() in a transaction could wait for ever, since no other transaction can"
                  + " commit meanwhile. Call Stm.retry() to wait for a change."));
    }
    Irrevocability.before("Object.wait(long)", "", tx);
    monitor.wait(millis);
  }

  /** A queue of the attempt's own has no thread to wake, and says so with a null. */
  static void unpark(@Nullable Object thread, Object tx) {
    if (thread != null) {
      Irrevocability.before(
          "java.util.concurrent.locks.LockSupport.unpark(java.lang.Thread)", "", (Txn) tx);
      LockSupport.unpark((Thread) thread);
    }
  }

  /** A future's dependent action claims itself so, before it runs. */
  static int compareAndSetForkJoinTaskTag(Object task, int expected, int tag, Object tx) {
    if (Concurrency.isOwn(task, (Txn) tx)) {
      Concurrency.beforeUpdate(task, (Txn) tx);
    } else {
      Irrevocability.before(
          "java.util.concurrent.ForkJoinTask.compareAndSetForkJoinTaskTag(short, short)",
          "",
          (Txn) tx);
    }
    return ((ForkJoinTask<?>) task).compareAndSetForkJoinTaskTag((short) expected, (short) tag)
        ? 1
        : 0;
  }

  static void clear(Object reference, Object tx) throws Throwable {
    if (!Barriers.isMadeInBlock((Txn) tx, reference)) {
      Irrevocability.before("java.lang.ref.Reference.clear()", "", (Txn) tx);
    }
    CLEAR.invokeExact(reference);
  }

  /** Weak maps ask at each use, and nearly always find nothing. */
  static @Nullable Object poll(Object queue, Object tx) throws Throwable {
    ((Txn) tx).noteEffect();
    if (MACHINE.loadRef(queue, QUEUE_HEAD) == null) {
      return null;
    }
    if (!Concurrency.isLocal(queue, (Txn) tx)) {
      Irrevocability.before("java.lang.ref.ReferenceQueue.poll()", "", (Txn) tx);
    }
    return (Object) POLL.invokeExact(queue);
  }
}
