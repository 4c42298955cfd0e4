package dev.tacit.bench.phasers;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import java.util.List;
import java.util.stream.Stream;

/** Threads pass a token round a ring, each signalling only the next. */
public final class ThreadRing implements Job {
  private final List<Phasers.Channel> inboxes;
  private final int laps;

  /** A plain field: only the signals order the threads' accesses. */
  private int passes;

  public ThreadRing(Phasers phasers, int threads, int passesWanted) {
    this.inboxes = Stream.generate(phasers::channel).limit(threads).toList();
    this.laps = Math.max(1, passesWanted / threads);
    inboxes.get(0).signal().run();
  }

  @Override
  public void work(int thread) {
    int threads = inboxes.size();
    for (int lap = 0; lap < laps; lap++) {
      inboxes.get(thread).await().run();
      if (passes == lap * threads + thread) {
        passes++;
      }
      inboxes.get((thread + 1) % threads).signal().run();
    }
  }

  @Override
  public void check() {
    requireEqual((long) laps * inboxes.size(), passes, "the number of passes made in turn");
  }
}
