package dev.tacit.conformance.kit;

import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.setup.Installation;
import dev.tacit.stm.internal.txn.HeapView;
import dev.tacit.stm.internal.txn.Txn;
import java.lang.reflect.Field;

/**
 * Puts a thread where a warm, lone one ends up: in a solo turn, which bypasses the engine. The API
 * hides that on purpose, and warming up takes a second after each wait, so this reaches inside.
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
      Object governor = get(Installation.domain(), "governor");
      do {
        field(governor.getClass(), "turns").set(governor, true);
        Transaction.run(tx -> {});
      } while (!isSolo());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This suite does not match this version of Tacit", e);
    }
  }

  private static boolean isSolo() throws ReflectiveOperationException {
    Object turn = field(HeapView.class, "turn").get(Txn.acquire());
    return get(turn, "kind").toString().equals("SOLO");
  }

  private static Object get(Object owner, String name) throws ReflectiveOperationException {
    return field(owner.getClass(), name).get(owner);
  }

  private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
