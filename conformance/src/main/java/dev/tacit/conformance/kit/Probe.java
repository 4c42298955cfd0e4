package dev.tacit.conformance.kit;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Watches and steers a transaction from inside, with state that no rollback undoes.
 *
 * <p>The runtime validates an attempt before it calls such code. So to learn what a doomed attempt
 * saw, call {@link #note} from a rollback hook, not from the body.
 */
@NonTransactional
public final class Probe {
  private final AtomicInteger attempts = new AtomicInteger();
  private final AtomicBoolean interfered = new AtomicBoolean();
  private final List<Object> notes = new CopyOnWriteArrayList<>();

  /** Counts an attempt, and returns its number from 1. */
  public int attempt() {
    return attempts.incrementAndGet();
  }

  /** Returns the number of attempts counted. */
  public int attempts() {
    return attempts.get();
  }

  /** At the first call only, stops the caller while another thread runs the rival to its end. */
  public void interfere(Stm.Action<Exception> rival) {
    if (!interfered.getAndSet(true)) {
      Worker.run(rival);
    }
  }

  /** Records an event. */
  public void note(Object event) {
    notes.add(event);
  }

  /** Returns the events so far. */
  public List<Object> notes() {
    return List.copyOf(notes);
  }
}
