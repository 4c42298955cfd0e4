package dev.tacit.stm.internal.platform;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** Questions about the calling thread that JDKs 17 to 25 answer in different ways. */
public final class CurrentThread {
  private static final @Nullable MethodHandle IS_VIRTUAL = findIsVirtual();

  private CurrentThread() {}

  public static long id() {
    return idOf(Thread.currentThread());
  }

  @SuppressWarnings("deprecation") // Its successor is not in Java 17.
  public static long idOf(Thread thread) {
    return thread.getId();
  }

  public static boolean isVirtual() {
    try {
      return IS_VIRTUAL != null && (boolean) IS_VIRTUAL.invokeExact(Thread.currentThread());
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static @Nullable MethodHandle findIsVirtual() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(Thread.class, "isVirtual", MethodType.methodType(boolean.class));
    } catch (ReflectiveOperationException noVirtualThreads) {
      return null;
    }
  }
}
