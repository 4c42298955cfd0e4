package dev.tacit.stm.internal.diagnostics;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.Stats;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;

/** The running counts behind a {@link Stats}. */
public final class Tally {
  private final Queue<CommitCount> threadCommits = new ConcurrentLinkedQueue<>();
  private final LongAdder commits = new LongAdder();
  private final Map<AbortCause, LongAdder> aborts = new EnumMap<>(AbortCause.class);
  private final LongAdder waits = new LongAdder();
  private final LongAdder irrevocables = new LongAdder();

  public Tally() {
    for (AbortCause cause : AbortCause.values()) {
      aborts.put(cause, new LongAdder());
    }
  }

  /** Returns a count for this thread's use. */
  public CommitCount newCount(boolean deferred) {
    if (deferred) {
      return new CommitCount(commits);
    }
    for (CommitCount count : threadCommits) {
      if (count.tryInherit()) {
        return count;
      }
    }
    CommitCount count = new CommitCount(null);
    threadCommits.add(count);
    return count;
  }

  public long commits() {
    long committed = commits.sum();
    for (CommitCount count : threadCommits) {
      committed += count.value();
    }
    return committed;
  }

  @SuppressWarnings("NullAway") // Every cause has an entry.
  public long conflicts() {
    return aborts.get(AbortCause.CONFLICT).sum() + aborts.get(AbortCause.ENEMY).sum();
  }

  void committed() {
    commits.increment();
  }

  @SuppressWarnings("NullAway") // Every cause has an entry.
  public void aborted(AbortCause cause) {
    aborts.get(cause).increment();
  }

  public void waited() {
    waits.increment();
  }

  public void becameIrrevocable() {
    irrevocables.increment();
  }

  public Stats snapshot(Map<String, Long> hotFields, Map<String, Stats> methods) {
    long committed = commits();
    Map<AbortCause, Long> causes = new EnumMap<>(AbortCause.class);
    aborts.forEach((cause, count) -> causes.put(cause, count.sum()));
    return new Snapshot(committed, causes, waits.sum(), irrevocables.sum(), hotFields, methods);
  }

  private record Snapshot(
      long commits,
      Map<AbortCause, Long> causes,
      long waits,
      long irrevocables,
      Map<String, Long> hotFields,
      Map<String, Stats> methods)
      implements Stats {
    @Override
    public long aborts() {
      long sum = 0;
      for (long count : causes.values()) {
        sum += count;
      }
      return sum;
    }

    @Override
    public long aborts(AbortCause cause) {
      return causes.getOrDefault(cause, 0L);
    }

    @Override
    public String toString() {
      return Report.of(this);
    }
  }
}
