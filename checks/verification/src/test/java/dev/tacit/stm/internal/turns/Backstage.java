package dev.tacit.stm.internal.turns;

import dev.tacit.stm.internal.setup.Domain;
import java.lang.reflect.Field;

/** Reaches the runtime's state, for the tests that force a schedule. */
public final class Backstage {
  private Backstage() {}

  /** Has the governor leave the engine, as it does for a lone thread. */
  public static void leaveEngine(Domain domain) {
    set(domain.governor, "settled", true);
    set(domain.governor, "engine", false);
  }

  /** Has the governor move to the engine, as it does for a trial. */
  public static void enterEngine(Domain domain) {
    set(domain.governor, "engine", true);
  }

  /** Returns the kind of the current turn: FREE, OPEN, HELD or LEASED. */
  public static String turn(Domain domain) {
    long turn = domain.gate.turn();
    return Turn.isFree(turn)
        ? "FREE"
        : Turn.isOpen(turn) ? "OPEN" : Turn.isLeased(turn) ? "LEASED" : "HELD";
  }

  private static void set(Governor governor, String name, boolean value) {
    try {
      Field field = Governor.class.getDeclaredField(name);
      field.setAccessible(true);
      field.set(governor, value);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The governor has changed", e);
    }
  }
}
