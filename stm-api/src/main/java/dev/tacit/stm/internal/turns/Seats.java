package dev.tacit.stm.internal.turns;

import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Who is reading the heap with plain loads, in a free turn. A reader sits by a CAS on a cache line
 * of its own, and a writer waits until the seats are empty. There is a seat for each processor, so
 * a writer's cost does not grow with the number of threads.
 */
public final class Seats {
  public static final int NONE = -1;

  private static final int COUNT = Math.max(2, Runtime.getRuntime().availableProcessors());
  private static final int SPACING = 32;
  private static final int EMPTY = 0;

  /** The id of each seat's reader, plus one. */
  private final AtomicIntegerArray ids = new AtomicIntegerArray((COUNT + 2) * SPACING);

  private final AtomicReferenceArray<@Nullable Holder> readers = new AtomicReferenceArray<>(COUNT);

  int take(Holder reader, int id, int preferred) {
    for (int i = 0, seat = preferred; i < COUNT; i++, seat = seat + 1 == COUNT ? 0 : seat + 1) {
      if (ids.get(cell(seat)) == EMPTY && ids.compareAndSet(cell(seat), EMPTY, id + 1)) {
        if (readers.get(seat) != reader) {
          readers.set(seat, reader);
        }
        return seat;
      }
    }
    return NONE;
  }

  /** Tells whether each processor has a reader to run. */
  boolean areFull() {
    for (int seat = 0; seat < COUNT; seat++) {
      if (ids.get(cell(seat)) == EMPTY) {
        return false;
      }
    }
    return true;
  }

  /** The release keeps the reader's loads ahead of a writer's stores. */
  public void leave(int seat) {
    ids.setRelease(cell(seat), EMPTY);
  }

  /** Empties whichever seat this reader has. */
  public void leave(Holder reader) {
    for (int seat = 0; seat < COUNT; seat++) {
      ids.compareAndSet(cell(seat), reader.id() + 1, EMPTY);
    }
  }

  /** Waits until all other readers have left, and asks one that outstays its lease to. */
  void awaitReaders(Holder writer) {
    for (int seat = 0; seat < COUNT; seat++) {
      long start = 0;
      int id = ids.get(cell(seat));
      for (int round = 0; id != EMPTY && id != writer.id() + 1; round++, id = ids.get(cell(seat))) {
        Step.AWAIT_TURN.reach();
        Pause.round(round);
        Holder reader = round < Pause.SPINS ? null : readers.get(seat);
        if (reader != null && reader.id() + 1 == id) {
          start = start == 0 ? System.nanoTime() : start;
          if (reader.hasOutstayed(System.nanoTime() - start, writer.patienceNanos(reader))) {
            reader.askToLeave();
          }
        }
      }
    }
  }

  private static int cell(int seat) {
    return (seat + 1) * SPACING;
  }
}
