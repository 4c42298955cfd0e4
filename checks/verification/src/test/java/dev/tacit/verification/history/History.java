package dev.tacit.verification.history;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** All that some {@link Client}s did to a few words, which start at zero. */
final class History {
  final AtomicLong clock = new AtomicLong();

  private final List<Client> clients = new ArrayList<>();
  private final int words;
  private final IntToLongFunction heap;

  /** Starts a history of the words that plain code reads through this function. */
  History(int words, IntToLongFunction heap) {
    this.words = words;
    this.heap = heap;
  }

  void add(Client client) {
    clients.add(client);
  }

  long dropped() {
    return clients.stream()
        .flatMap(client -> client.attempts.stream())
        .filter(attempt -> !attempt.committed())
        .count();
  }

  /** Fails unless the history is opaque and the heap holds its outcome. All must have finished. */
  void check() {
    List<List<Attempt>> threads = new ArrayList<>();
    clients.forEach(client -> threads.add(client.attempts));
    List<Event> outcome =
        IntStream.range(0, words).mapToObj(w -> Event.read(w, heap.applyAsLong(w))).toList();
    long start = clock.incrementAndGet();
    threads.add(List.of(new Attempt(start, start + 1, true, outcome)));
    Opacity.check(words, threads);
  }
}
