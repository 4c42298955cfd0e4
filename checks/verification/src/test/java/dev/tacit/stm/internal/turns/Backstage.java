package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.toolkit.Step;
import java.lang.reflect.Field;
import java.util.concurrent.locks.ReentrantLock;

/** Reaches the runtime's package-private state, for the tests that force a schedule. */
public final class Backstage {
  private Backstage() {}

  /** Has the governor ask for solo turns, as it does after a lone thread's first commits. */
  public static void preferSoloTurns(Domain domain) {
    domain.governor.record(CurrentThread.id(), Governor.BATCH, false, System.nanoTime());
    if (!domain.governor.prefersTurns()) {
      throw new AssertionError("The governor no longer gives a lone thread solo turns at once");
    }
  }

  /** Returns the kind of the current turn: OPEN, SOLO, PRIORITY or EXCLUSIVE. */
  public static String turn(Domain domain) {
    return domain.gate.current().kind.name();
  }

  /** Makes the wait at the gate's door a loop of steps, in which any waiter may get in first. */
  public static void exposeDoor(Domain domain) {
    try {
      Field door = Gate.class.getDeclaredField("door");
      door.setAccessible(true);
      door.set(domain.gate, new SteppingLock());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The gate's door has changed", e);
    }
  }

  private static final class SteppingLock extends ReentrantLock {
    private static final long serialVersionUID = 1L;

    @Override
    public void lock() {
      while (!tryLock()) {
        Step.AWAIT_TURN.reach();
      }
    }
  }
}
