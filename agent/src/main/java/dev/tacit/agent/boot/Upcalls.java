package dev.tacit.agent.boot;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * How {@link Bridge} reaches the runtime, which the boot loader cannot see. There is one instance
 * in a constant field, so the compiler makes each call direct. {@code tx} is always a {@code Txn}.
 */
public abstract class Upcalls {
  private static @Nullable Upcalls installed;

  /** Makes this the instance that the bridge uses. */
  protected final void install() {
    installed = this;
  }

  static Upcalls installed() {
    if (installed == null) {
      throw new IllegalStateException("the agent has not started");
    }
    return installed;
  }

  protected abstract Object acquire();

  protected abstract boolean begin(Object tx, String name, @Nullable Object monitor);

  protected abstract boolean beginSnapshot(Object tx, String name);

  protected abstract boolean mayHaveChanged(Object tx, long address);

  protected abstract boolean mayHaveChanged(Object tx, int hash, long address);

  protected abstract boolean commit(Object tx);

  protected abstract void recover(Object tx, Throwable thrown) throws Throwable;

  protected abstract int depth(Object tx);

  protected abstract void stopped(Object tx, Throwable death, int outerDepth);

  protected abstract boolean isExempt(Object tx, Object base);

  protected abstract boolean trySave(
      Object tx, Object base, long address, long bits, @Nullable Object ref);

  protected abstract void beforeStore(Object tx, Object base, long address);

  protected abstract Object beforeLoop(Object tx, Object array, int from, int to);

  protected abstract void cut(Object range, int from, int to);

  protected abstract boolean nobodyWaits();

  protected abstract boolean isAsked(Object tx);

  protected abstract void answer(Object tx);

  protected abstract void beforeMonitor(Object tx, Object monitor, boolean inLibraryCode);

  protected abstract void afterMonitor(Object tx);

  protected abstract void beforeRelease(Object tx, boolean isThrowing);

  protected abstract boolean inLibrary(Object tx);

  protected abstract boolean isIrrevocable(Object tx);

  protected abstract int enterOwn(Object tx);

  protected abstract int enterLibrary(Object tx);

  protected abstract void passed(Object tx, @Nullable Object argument);

  protected abstract void leave(Object tx, int crossing);

  protected abstract void atWarnedLine(Object tx, int line);

  protected abstract boolean isInUse(Object tx, Object base);

  protected abstract long @Nullable [] versions();

  protected abstract @Nullable Object @Nullable [] owners();

  protected abstract int key(int hash, long address, long offset);

  protected abstract boolean isCalm(Object tx);

  protected abstract boolean tryLog(Object tx, int hash, long address, long offset);

  protected abstract boolean tryLog(
      Object tx, int hash, long seen, long again, long address, long offset);

  protected abstract boolean tryHoldBack(
      Object tx, int hash, Object base, long address, long bits, @Nullable Object ref);

  protected abstract long readBits(Object tx, Object base, long address);

  protected abstract @Nullable Object readRef(Object tx, Object base, long address);

  protected abstract void write(
      Object tx, Object base, long address, long bits, @Nullable Object ref);

  protected abstract void allocated(Object tx, Object object);

  protected abstract void adopt(Object tx, Object array);

  protected abstract void caught(Object tx, Throwable thrown);

  protected abstract void poll(Object tx, boolean stateless);

  protected abstract void enterInitializer();

  protected abstract void leaveInitializer();

  protected abstract boolean inTransaction();

  protected abstract @Nullable Object callTwin(
      Method method, @Nullable Object receiver, Object[] arguments) throws Throwable;

  protected abstract @Nullable String explainNull();

  protected abstract CallSite link(Class<?> generated, String name, MethodType type);

  protected abstract CallSite linkBody(
      Class<?> owner, String name, String descriptor, boolean direct);

  protected abstract MethodHandle body(
      Class<?> owner, String name, String descriptor, boolean direct);

  protected abstract @Nullable Object transactionOf(String method);

  protected abstract CallSite linkInPlace(Class<?> owner, MethodType type, Object[] operation);
}
