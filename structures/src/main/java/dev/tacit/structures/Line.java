package dev.tacit.structures;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.waiting.TimeLimit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for one kind of thing, an element or a free place, in order of arrival.
 *
 * <p>If all of them retried on the queue's own words, each element would wake them all. So each
 * commits a ticket to the line, and retries on that alone. A transaction that supplies a thing
 * {@linkplain #callNext calls} the first ticket out of the line, and its rollback undoes the call.
 *
 * <p>One ticket at a time is called, since waking a thread costs as much as a hundred transactions.
 * No thing lies idle for long while a ticket sleeps, since then there is a called one:
 *
 * <ul>
 *   <li>A ticket joins in a transaction that finds nothing, and a thing after that calls one,
 *       unless one is on its way.
 *   <li>A called ticket takes a thing and calls the next if there are more, or finds that others
 *       took all and goes back to its place.
 *   <li>One that gives up, for whatever cause, passes its call on. Behind an irrevocable
 *       transaction another thread does that for it.
 * </ul>
 *
 * <p>Under {@code nonblocking=true} no ticket may depend on another, so each thing calls one.
 *
 * <p>A call reserves nothing, so those who do not wait need not know of the line. Nor does a wait
 * in an enclosing transaction, which can commit no ticket and retries on the queue itself.
 */
final class Line {
  /** All that a sleeper reads. On DSTM, a change to its ticket's links would wake it. */
  private static final class Bell {
    boolean silent;
  }

  private static final class Ticket {
    final long arrival = System.nanoTime();
    final Bell bell = new Bell();
    @Nullable Ticket ahead;
    @Nullable Ticket behind;

    /** Plain, so that a thread with no stack or heap left for a transaction can still set it. */
    volatile boolean abandoned;
  }

  private final BooleanSupplier hasThing;
  private final boolean callsOneAtATime = !Waits.areNonblocking();
  private @Nullable Ticket called;
  private @Nullable Ticket first;
  private @Nullable Ticket last;

  Line(BooleanSupplier hasThing) {
    this.hasThing = hasThing;
  }

  /**
   * Waits until an attempt succeeds.
   *
   * @param attempt a transaction that takes one thing, or returns null if there is none
   * @return its result, or null if the time ran out
   */
  <T> @Nullable T await(Supplier<@Nullable T> attempt, long nanos) throws InterruptedException {
    if (Stm.inTransaction()) {
      return attemptOrRetry(attempt, nanos);
    }
    return Waits.<T>interruptibly(
        nanos,
        () -> {
          T result = attempt.get();
          return result == null && nanos > 0 ? waitInLine(attempt, nanos) : result;
        });
  }

  /** Wakes the first in line, if any, when the caller's transaction commits. */
  void callNext() {
    for (Ticket ticket = first;
        ticket != null && (called == null || called.abandoned);
        ticket = first) {
      unlink(ticket);
      if (!ticket.abandoned) {
        if (callsOneAtATime) {
          called = ticket;
        }
        return;
      }
    }
  }

  @Atomic
  private static <T> @Nullable T attemptOrRetry(Supplier<@Nullable T> attempt, long nanos) {
    T result = attempt.get();
    if (result == null) {
      Waits.retry(nanos);
    }
    return result;
  }

  private <T> @Nullable T waitInLine(Supplier<@Nullable T> attempt, long nanos) {
    Ticket ticket = new Ticket();
    T result = null;
    try {
      boolean joined = false;
      for (long left = nanos; result == null && left > 0; joined = true) {
        result = advance(ticket, joined, attempt, left);
        left = nanos == Waits.FOREVER ? nanos : nanos - (System.nanoTime() - ticket.arrival);
      }
      return result;
    } finally {
      if (result == null) {
        ticket.abandoned = true;
        TimeLimit.runOrHandOver(() -> leave(ticket));
      }
    }
  }

  /** Sleeps while the ticket is in line. Then it takes a thing, or puts the ticket in line. */
  @Atomic
  private <T> @Nullable T advance(
      Ticket ticket, boolean joinedBefore, Supplier<@Nullable T> attempt, long nanos) {
    if (ticket.bell.silent) {
      Waits.retry(nanos);
      unlink(ticket);
      return attempt.get(); // There may be things whose call has yet to come this far.
    }
    T result = attempt.get();
    if (result == null) {
      link(ticket, joinedBefore ? lastBefore(ticket) : last);
    }
    if (called == ticket) {
      called = null;
      if (result != null && hasThing.getAsBoolean()) {
        callNext();
      }
    }
    return result;
  }

  @Atomic
  private void leave(Ticket ticket) {
    if (ticket.bell.silent) {
      unlink(ticket);
    } else if (hasThing.getAsBoolean()) {
      callNext();
    }
    if (called == ticket) {
      called = null;
    }
  }

  /** Passes only those who were called and came back, as this ticket does. */
  private @Nullable Ticket lastBefore(Ticket ticket) {
    Ticket before = null;
    for (Ticket at = first; at != null && at.arrival - ticket.arrival < 0; at = at.behind) {
      before = at;
    }
    return before;
  }

  private void link(Ticket ticket, @Nullable Ticket ahead) {
    join(ticket, ahead == null ? first : ahead.behind);
    join(ahead, ticket);
    ticket.bell.silent = true;
  }

  private void unlink(Ticket ticket) {
    join(ticket.ahead, ticket.behind);
    ticket.bell.silent = false;
  }

  /** Makes two tickets neighbours. Null stands for an end of the line. */
  private void join(@Nullable Ticket ahead, @Nullable Ticket behind) {
    if (ahead == null) {
      first = behind;
    } else {
      ahead.behind = behind;
    }
    if (behind == null) {
      last = ahead;
    } else {
      behind.ahead = ahead;
    }
  }
}
