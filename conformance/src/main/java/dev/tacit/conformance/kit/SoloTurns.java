package dev.tacit.conformance.kit;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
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
    if (!Boolean.getBoolean(PROPERTY)) {
      return;
    }
    try {
      Governor governor = Installation.domain().governor;
      do {
        for (String flag : List.of("engine", "crowded", "sawRival", "sawStall")) {
          field(flag).set(governor, false);
        }
        field("settled").set(governor, true);
        Transaction.run(tx -> {});
      } while (!Turn.isFree(Installation.domain().gate.turn()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This suite does not match this version of Tacit", e);
    }
  }

  private static Field field(String name) throws NoSuchFieldException {
    Field field = Governor.class.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
