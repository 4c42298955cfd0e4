package dev.tacit.conformance.kit;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Field;
import java.util.List;

/**
 * Puts a thread where a warm, lone one ends up: running alone, past the engine, even when it calls
 * outside code. The API hides that on purpose, and warming up takes a second after each wait, so
 * this reaches inside.
 */
public final class SoloTurns {
  /** The system property that makes each test start in a solo turn. */
  public static final String PROPERTY = "conformance.solo";

  private SoloTurns() {}

  /** Gives this thread a solo turn, if the property asks for that. */
  public static void takeIfAsked() {
    if (Boolean.getBoolean(PROPERTY)) {
      take();
    }
  }

  /** Tells whether the engine and the options allow solo turns. */
  public static boolean areAllowed() {
    return Installation.domain().governor.isEnabled();
  }

  /** Gives this thread a solo turn. */
  static void take() {
    try {
      Governor governor = Installation.domain().governor;
      do {
        for (String flag : List.of("engine", "crowded", "sawRival", "sawStall")) {
          field(governor, flag).set(governor, false);
        }
        field(governor, "settled").set(governor, true);
        Transaction.run(tx -> {});
      } while (!Turn.isFree(Installation.domain().gate.turn()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This suite does not match this version of Tacit", e);
    }
  }

  /** Has this thread's next transaction begin as a reader or not, whatever its habit was. */
  static void expectToRead(boolean reads) {
    try {
      Txn txn = Txn.acquire();
      Object admission = field(txn, "admission").get(txn);
      Object habit = field(admission, "habit").get(admission);
      field(habit, "company").set(habit, reads ? 1 : 0);
      field(habit, "rest").set(habit, 0);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This suite does not match this version of Tacit", e);
    }
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
