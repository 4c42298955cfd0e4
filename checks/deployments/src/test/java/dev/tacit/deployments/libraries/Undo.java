package dev.tacit.deployments.libraries;

import dev.tacit.stm.Stm;
import java.util.concurrent.CancellationException;

/** Runs a block that then throws. */
final class Undo {
  private Undo() {}

  static void after(Runnable work) {
    try {
      Stm.atomic(
          () -> {
            work.run();
            throw new CancellationException("undo");
          });
    } catch (CancellationException expected) {
      // That was the aim.
    }
  }
}
