package dev.tacit.conformance.kit;

import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.conformance.Trail;
import java.util.List;
import java.util.function.Function;

/**
 * A transaction that begins in a chosen way, and tells which ways it went. To link code moves an
 * attempt too, so its body is first run once and undone.
 */
public final class Rehearsed {
  private final Trail trail = new Trail();
  private final Function<Trail, Long> body;

  /** Rehearses the body, and leaves the turn free. */
  public Rehearsed(Function<Trail, Long> body) {
    this.body = body;
    SoloTurns.take();
    try {
      run();
    } catch (Failure undone) {
      trail.start();
    }
    SoloTurns.take();
  }

  /** Runs the transaction on this thread, beginning alone. */
  public long runAlone() {
    SoloTurns.expectToRead(false);
    return run();
  }

  /** Runs the transaction on this thread, beginning as a reader. */
  public long runAsReader() {
    SoloTurns.expectToRead(true);
    return run();
  }

  /** Returns the ways in which each attempt began, and then left its body. */
  public List<String> attempts() {
    return trail.attempts();
  }

  private long run() {
    return Stm.atomic(
        () -> {
          trail.noteAttempt();
          long result = body.apply(trail);
          trail.noteMove();
          if (!trail.isStarted()) {
            Failure.raise();
          }
          return result;
        });
  }
}
