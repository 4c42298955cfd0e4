package dev.tacit.verification.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Decides whether a history is opaque: whether all its attempts, dropped ones too, fit one serial
 * order that respects real time, in which each reads what the committed ones before it left.
 *
 * <p>It searches for that order, and knows nothing of versions or engines, so values may repeat. A
 * point of the search is how far each thread has got, with the memory there; each is tried once. An
 * attempt that changes nothing is placed as soon as it fits, since that can rule out no order.
 */
final class Opacity {
  private static final int SHOWN = 3;

  private static final class Point {
    final int[] placed;
    final long[] memory;

    Point(int[] placed, long[] memory) {
      this.placed = placed;
      this.memory = memory;
    }

    int depth() {
      return Arrays.stream(placed).sum();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Point point
          && Arrays.equals(placed, point.placed)
          && Arrays.equals(memory, point.memory);
    }

    @Override
    public int hashCode() {
      return 1_000_003 * Arrays.hashCode(placed) + Arrays.hashCode(memory);
    }
  }

  private final List<List<Attempt>> threads;

  private Opacity(List<List<Attempt>> threads) {
    this.threads = threads;
  }

  /** Fails unless these threads' attempts, on words that start at zero, are opaque. */
  static void check(int words, List<List<Attempt>> threads) {
    new Opacity(threads).search(new Point(new int[threads.size()], new long[words]));
  }

  private void search(Point origin) {
    int total = threads.stream().mapToInt(List::size).sum();
    Set<Point> seen = new HashSet<>();
    Deque<Point> pending = new ArrayDeque<>(List.of(origin));
    Point deepest = origin;
    while (deepest.depth() < total) {
      if (pending.isEmpty()) {
        throw new AssertionError(describe(deepest));
      }
      for (Point next : successors(pending.pop())) {
        if (seen.add(next)) {
          pending.push(next);
          deepest = next.depth() > deepest.depth() ? next : deepest;
        }
      }
    }
  }

  private List<Point> successors(Point point) {
    List<Point> successors = new ArrayList<>();
    long firstEnd = Long.MAX_VALUE;
    for (int thread = 0; thread < threads.size(); thread++) {
      for (Attempt attempt : upcoming(point, thread, 1)) {
        firstEnd = Math.min(firstEnd, attempt.end());
      }
    }
    for (int thread = 0; thread < threads.size(); thread++) {
      for (Attempt attempt : upcoming(point, thread, 1)) {
        Optional<long[]> memory =
            attempt.start() < firstEnd ? attempt.replay(point.memory) : Optional.empty();
        if (memory.isPresent()) {
          Point next = new Point(point.placed.clone(), memory.get());
          next.placed[thread]++;
          if (!attempt.mayChangeMemory()) {
            return List.of(next);
          }
          successors.add(next);
        }
      }
    }
    return successors;
  }

  private List<Attempt> upcoming(Point point, int thread, int limit) {
    List<Attempt> attempts = threads.get(thread);
    int next = point.placed[thread];
    return attempts.subList(next, Math.min(attempts.size(), next + limit));
  }

  private String describe(Point deepest) {
    StringBuilder text = new StringBuilder("Not opaque. The longest order leaves ");
    text.append(Arrays.toString(deepest.memory)).append(", and cannot go on with:");
    for (int thread = 0; thread < threads.size(); thread++) {
      for (Attempt attempt : upcoming(deepest, thread, SHOWN)) {
        text.append("\n  thread ").append(thread).append(": ").append(attempt);
      }
    }
    return text.toString();
  }
}
