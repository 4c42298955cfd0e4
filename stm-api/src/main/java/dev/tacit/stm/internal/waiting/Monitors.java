package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.platform.UserFrames;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Lets go of the monitor of a synchronized {@code @Atomic} method, between its attempts. */
public final class Monitors {
  private Monitors() {}

  /** Releases every hold on the monitor for this long. The interrupt flag is kept. */
  public static void letGo(Object monitor, long nanos) {
    boolean interrupted = false;
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) {
      try {
        TimeUnit.NANOSECONDS.timedWait(monitor, left);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    monitor.notifyAll(); // This wait may have taken a notify that was meant for another.
  }

  /**
   * Tells whether the method that is starting a transaction is known to be the monitor's only
   * holder. If its caller holds it too, letting go would break the caller's mutual exclusion. This
   * is slow, and knows nothing of virtual threads.
   */
  public static boolean isHeldOnlyByInnermostMethod(Object monitor) {
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return false;
    }
    long[] self = {CurrentThread.id()};
    ThreadInfo thread = ManagementFactory.getThreadMXBean().getThreadInfo(self, true, false)[0];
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
}
