package dev.tacit.stm.internal;

/** Guards steps that must not stop half-way against {@link StackOverflowError}. */
final class Stack {
  private static final int FRAMES = 512;

  private Stack() {}

  /** Overflows the stack now, if the next few calls might. */
  static void reserve() {
    descend(FRAMES);
  }

  private static void descend(int frames) {
    if (frames > 0) {
      descend(frames - 1);
    }
  }
}
