package dev.tacit.stm.internal.platform;

import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks the JVM who holds and awaits which lock. This is slow, needs the module {@code
 * java.management}, and knows nothing of virtual threads.
 */
public final class Locks {
  private static final int MAX_CHAIN = 32;

  private Locks() {}

  /**
   * Tells whether the method that is starting a transaction is known to be the monitor's only
   * holder. If its caller holds it too, letting go would break the caller's mutual exclusion.
   */
  public static boolean isHeldOnlyByInnermostMethod(Object monitor) {
    ThreadInfo thread = infoOf(CurrentThread.id(), true);
    if (thread == null) {
      return false;
    }
    List<MonitorInfo> holds =
        Arrays.stream(thread.getLockedMonitors())
            .filter(hold -> hold.getIdentityHashCode() == System.identityHashCode(monitor))
            .toList();
    // The compiler may elide the inner of two holds, so the one that shows must be the method's.
    return holds.size() == 1
        && holds.get(0).getLockedStackDepth() == UserFrames.userDepth(thread.getStackTrace());
  }

  /**
   * Returns what the thread waits for with no time limit, if only the calling thread can end that
   * wait: a lock that it holds, or its own end. The wait may pass through other threads' locks.
   */
  public static @Nullable String awaitedFromCaller(Thread thread, @Nullable Object ignored) {
    List<Long> chain = mayLeadToCaller(thread) ? chainToCaller(thread, ignored) : List.of();
    // The looks are not of one instant. A link to a thread that cannot move cannot change.
    ThreadInfo first =
        chain.isEmpty() || !chain.equals(chainToCaller(thread, ignored))
            ? null
            : infoOf(chain.get(0), false);
    return first == null ? null : first.getLockName();
  }

  /** Follows the owners without asking for stacks, which would stop every thread. */
  private static boolean mayLeadToCaller(Thread thread) {
    long id = CurrentThread.idOf(thread);
    for (int links = 0; links < MAX_CHAIN; links++) {
      ThreadInfo info = infoOf(id, false);
      if (info == null || info.getLockInfo() == null) {
        return false;
      }
      id = info.getLockOwnerId();
      if (id == CurrentThread.id() || isAwaiting(info, Thread.currentThread())) {
        return true;
      }
    }
    return false;
  }

  private static List<Long> chainToCaller(Thread thread, @Nullable Object ignored) {
    List<Long> chain = new ArrayList<>();
    for (long id = CurrentThread.idOf(thread); chain.size() < MAX_CHAIN; ) {
      ThreadInfo info = infoOf(id, true);
      if (info == null || !isStuck(info) || (ignored != null && isAwaiting(info, ignored))) {
        break;
      }
      chain.add(id);
      id = info.getLockOwnerId();
      if (id == CurrentThread.id() || isJoiningCaller(info)) {
        return chain;
      }
    }
    return List.of();
  }

  /** A thread in {@code Object.wait} shows the monitor's owner, but any thread may notify it. */
  private static boolean isStuck(ThreadInfo info) {
    return info.getLockInfo() != null
        && (info.getThreadState() == Thread.State.BLOCKED
            || (info.getThreadState() == Thread.State.WAITING
                && (!isIn(info, "java.lang.Object", "wait") || isJoiningCaller(info))));
  }

  private static boolean isJoiningCaller(ThreadInfo info) {
    return isAwaiting(info, Thread.currentThread()) && isIn(info, "java.lang.Thread", "join");
  }

  private static boolean isAwaiting(ThreadInfo info, Object lock) {
    return info.getLockInfo().getIdentityHashCode() == System.identityHashCode(lock);
  }

  private static boolean isIn(ThreadInfo info, String type, String method) {
    return Arrays.stream(info.getStackTrace())
        .limit(4)
        .anyMatch(
            frame -> frame.getClassName().equals(type) && frame.getMethodName().equals(method));
  }

  private static @Nullable ThreadInfo infoOf(long id, boolean withStack) {
    if (id <= 0 || ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return null;
    }
    try {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      return withStack
          ? threads.getThreadInfo(new long[] {id}, true, false)[0]
          : threads.getThreadInfo(id);
    } catch (NoClassDefFoundError broken) {
      return null; // A stop or an overflow has struck one of the JDK's initializers.
    }
  }
}
