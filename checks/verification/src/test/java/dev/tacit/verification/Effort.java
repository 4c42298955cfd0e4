package dev.tacit.verification;

/** How hard the randomized checks try. The build runs a quick share; {@code ./verify} runs more. */
public final class Effort {
  private static final int SCALE = Integer.getInteger("verify.scale", 1);

  /** The first seed. A failure names its own, and {@code -Dverify.seed} starts there. */
  public static final long SEED = Long.getLong("verify.seed", 1);

  private Effort() {}

  /** Returns this many rounds in the build, and a multiple in a long run. */
  public static int rounds(int quick) {
    return Math.multiplyExact(quick, SCALE);
  }

  /** Tells whether this is a long run. */
  public static boolean isLong() {
    return SCALE > 1;
  }
}
