package dev.tacit.stm.toolkit;

import dev.tacit.stm.internal.platform.CurrentThread;
import java.util.concurrent.locks.LockSupport;

/**
 * Short waits. They give the processor away, since the awaited thread may need it. A virtual thread
 * spins for longer: its yield starts other virtual threads, which would pile up in the same wait,
 * each with its logs.
 */
public final class Pause {
  /** For how many rounds a wait only spins, at least. */
  public static final int SPINS = 64;

  private static final int VIRTUAL_SPINS = 8192;
  private static final int YIELDS = 32;
  private static final long PARK_NANOS = 50_000;

  private Pause() {}

  /** Waits a little, and longer as the rounds of one wait go up from zero. */
  public static void round(int round) {
    int spins = round >= SPINS && CurrentThread.isVirtual() ? VIRTUAL_SPINS : SPINS;
    if (round >= 0 && round < spins) {
      Thread.onSpinWait();
    } else if (round >= 0 && round < spins + YIELDS) {
      giveWay();
    } else {
      park(PARK_NANOS);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
  public static void giveWay() {
    Thread.yield();
  }

  /** Waits for at least this long. */
  public static void nanos(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) {
      if (left >= PARK_NANOS) {
        park(left);
      } else if (CurrentThread.isVirtual()) {
        Thread.onSpinWait();
      } else {
        giveWay();
      }
    }
  }

  /** Parks for at most this long, whether or not the interrupt flag is set, and keeps the flag. */
  public static void park(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      // An interrupt also leaves a permit. Unless that is used up, no park ever lets the processor
      // go.
      LockSupport.unpark(Thread.currentThread());
      LockSupport.parkNanos(nanos);
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
