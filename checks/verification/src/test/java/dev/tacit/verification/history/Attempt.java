package dev.tacit.verification.history;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** One attempt, which began after the tick {@code start} and ended before the tick {@code end}. */
record Attempt(long start, long end, boolean committed, List<Event> events) {
  /** Returns the memory after this attempt ran alone, unless it would have read something else. */
  Optional<long[]> replay(long[] before) {
    Deque<long[]> outer = new ArrayDeque<>();
    long[] memory = before.clone();
    for (Event event : events) {
      switch (event.kind()) {
        case BEGIN -> {}
        case READ -> {
          if (memory[event.word()] != event.value()) {
            return Optional.empty();
          }
        }
        case WRITE -> memory[event.word()] = event.value();
        case ENTER -> outer.push(memory.clone());
        case KEEP -> outer.pop();
        case UNDO -> memory = outer.pop();
      }
    }
    return Optional.of(committed ? memory : before);
  }

  boolean mayChangeMemory() {
    return committed && events.stream().anyMatch(event -> event.kind() == Event.Kind.WRITE);
  }

  @Override
  public String toString() {
    return start + ".." + end + (committed ? " committed " : " dropped ") + events;
  }
}
