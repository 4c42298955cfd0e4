package dev.tacit.deployments.loaders;

import dev.tacit.stm.Atomic;
import java.util.function.IntUnaryOperator;

/** Two classes whose transactions call each other, and a third that neither ever needs. */
public final class Rally {
  private Rally() {}

  /** Counts its strokes. */
  public static final class Ping implements IntUnaryOperator {
    private static int strokes;

    static {
      ParallelLoading.initialized("Ping");
    }

    @Atomic
    static int hit(Pong partner, int left) {
      if (left < 0) {
        return new Unused().hashCode();
      }
      strokes++;
      return left == 0 ? 0 : 1 + Pong.hit(new Ping(), left - 1);
    }

    @Override
    public int applyAsInt(int length) {
      return hit(null, length);
    }
  }

  /** Reads a private field of the other. */
  public static final class Pong implements IntUnaryOperator {
    static {
      ParallelLoading.initialized("Pong");
    }

    @Atomic
    static int hit(Ping partner, int left) {
      if (Ping.strokes < 0) {
        return Unused.value;
      }
      return left == 0 ? 0 : 1 + Ping.hit(new Pong(), left - 1);
    }

    @Override
    public int applyAsInt(int length) {
      return hit(null, length);
    }
  }

  static final class Unused {
    static int value = 1;
  }
}
