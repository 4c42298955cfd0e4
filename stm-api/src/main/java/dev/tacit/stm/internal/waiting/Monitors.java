package dev.tacit.stm.internal.waiting;

import java.util.IdentityHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Lets go of the monitor of a synchronized {@code @Atomic} method, between its attempts.
 *
 * <p>That takes {@code Object.wait}, which may swallow a {@code notify} that was meant for another.
 * So a thread that wakes passes it on with {@code notifyAll}, unless one of those has come since it
 * began to wait: otherwise two such threads would wake each other for ever.
 */
public final class Monitors {
  /** A waiter looks again this often, in case no thread could be started to wake it. */
  private static final long LONGEST_WAIT_NANOS = 1_000_000_000;

  /** The threads that wait on one monitor here. */
  private static final class Room {
    int guests;

    /** Guarded by the monitor. */
    long broadcasts;

    /** Whether a notifier is on its way. */
    final AtomicBoolean called = new AtomicBoolean();
  }

  private static final IdentityHashMap<Object, Room> ROOMS = new IdentityHashMap<>();

  private static volatile boolean rehearsed;

  private Monitors() {}

  /** Goes through a wake-up, so that no commit is the first to, with little stack left. */
  public static void rehearse() {
    if (!rehearsed) {
      wakeAll(new Object());
      rehearsed = true;
    }
  }

  /** Releases every hold on the monitor, for this long at most. An interrupt's flag is left set. */
  public static void letGo(Object monitor, long nanos) {
    Room room = join(monitor);
    long broadcasts = room.broadcasts;
    try {
      TimeUnit.NANOSECONDS.timedWait(monitor, Math.min(nanos, LONGEST_WAIT_NANOS));
      if (room.broadcasts == broadcasts) {
        broadcast(monitor, room);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      leave(monitor, room);
    }
  }

  /**
   * Ends each {@link #letGo} of the monitor that has begun, or that its holder is about to begin.
   */
  static void wakeAll(Object monitor) {
    Room room = join(monitor);
    if (Thread.holdsLock(monitor)) {
      broadcast(monitor, room);
    } else if (room.called.compareAndSet(false, true) && startNotifier(monitor, room)) {
      return;
    }
    leave(monitor, room);
  }

  /** A committer must not wait for a monitor, so another thread does. */
  private static boolean startNotifier(Object monitor, Room room) {
    boolean started = false;
    try {
      started =
          Errands.SIDE_BY_SIDE.tryStart(
              () -> {
                synchronized (monitor) {
                  room.called.set(false);
                  broadcast(monitor, room);
                }
                leave(monitor, room);
              });
      return started;
    } finally {
      if (!started) {
        room.called.set(false);
      }
    }
  }

  private static void broadcast(Object monitor, Room room) {
    room.broadcasts++;
    monitor.notifyAll();
  }

  private static Room join(Object monitor) {
    synchronized (ROOMS) {
      Room room = ROOMS.computeIfAbsent(monitor, unused -> new Room());
      room.guests++;
      return room;
    }
  }

  private static void leave(Object monitor, Room room) {
    synchronized (ROOMS) {
      if (--room.guests == 0) {
        ROOMS.remove(monitor);
      }
    }
  }
}
