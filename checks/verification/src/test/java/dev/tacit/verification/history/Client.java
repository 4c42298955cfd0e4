package dev.tacit.verification.history;

import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** One thread of a {@link History}. It runs bodies as transactions, and records every attempt. */
public abstract class Client {
  private static final Duration INSTANT = Duration.ofNanos(1);

  private static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Thrown() {
      super(null, null, false, false);
    }
  }

  final List<Attempt> attempts = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final AtomicLong clock;
  private long start;

  Client(History history) {
    this.clock = history.clock;
    history.add(this);
  }

  /** Runs a block, outermost or nested. */
  abstract void atomically(Runnable block);

  /** Runs a block that only reads, as a snapshot if this kind of client has those. */
  void inSnapshot(Runnable block) {
    atomically(block);
  }

  abstract long load(int word);

  abstract void store(int word, long value);

  /** Gets the event to {@link #record}, now or once the attempt has ended. */
  abstract void note(Event event);

  /** Follows a transaction, for a client that has yet to {@link #record} its events. */
  void collect() {}

  /** Runs one transaction. */
  public final void run(List<Op> body) {
    start = clock.incrementAndGet();
    boolean isSnapshot = !body.isEmpty() && body.get(0).kind() == Op.Kind.SNAPSHOT;
    Runnable block =
        () -> {
          note(Event.BEGIN);
          execute(isSnapshot ? body.get(0).body() : body);
        };
    boolean committed = true;
    try {
      if (isSnapshot) {
        inSnapshot(block);
      } else {
        atomically(block);
      }
    } catch (Thrown expected) {
      committed = false;
    }
    collect();
    closeAttempt(committed);
  }

  final void record(Event event) {
    if (event.kind() == Event.Kind.BEGIN && !events.isEmpty()) {
      closeAttempt(false);
    }
    events.add(event);
  }

  private void closeAttempt(boolean committed) {
    attempts.add(new Attempt(start, clock.incrementAndGet(), committed, List.copyOf(events)));
    events.clear();
  }

  private void execute(List<Op> block) {
    for (Op op : block) {
      switch (op.kind()) {
        case READ -> read(op.word());
        case WRITE -> write(op.word(), op.argument());
        case ADD -> write(op.word(), read(op.word()) + op.argument());
        case DERIVE -> write(op.word(), read(op.argument()) + 1);
        case NEST, OR_ELSE -> nest(op);
        case RETRY -> {
          if (read(op.word()) == op.argument()) {
            Stm.retryFor(INSTANT);
          }
        }
        case THROW -> throw new Thrown();
        case IRREVOCABLE -> Stm.irrevocable();
        case SNAPSHOT -> inSnapshot(() -> execute(op.body()));
      }
    }
  }

  private void nest(Op op) {
    note(Event.ENTER);
    try {
      if (op.kind() == Op.Kind.NEST) {
        atomically(() -> execute(op.body()));
        note(Event.KEEP);
      } else {
        note(Stm.orElse(() -> executeAndRetry(op.body()), () -> Event.UNDO));
      }
    } catch (Thrown expected) {
      note(Event.UNDO);
    }
  }

  private Event executeAndRetry(List<Op> block) {
    execute(block);
    Stm.retry();
    return Event.KEEP;
  }

  private long read(int word) {
    long value = load(word);
    note(Event.read(word, value));
    return value;
  }

  private void write(int word, long value) {
    long wrapped = Math.floorMod(value, Op.VALUES);
    store(word, wrapped);
    note(Event.write(word, wrapped));
  }
}
