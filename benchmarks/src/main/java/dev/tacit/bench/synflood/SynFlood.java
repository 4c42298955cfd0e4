package dev.tacit.bench.synflood;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/**
 * Feeds a table with generated requests, which are made so that the right counts do not depend on
 * the order in which threads deliver them.
 *
 * <ul>
 *   <li>Half go to four victims, each from a new source: one alert for every threshold's worth.
 *   <li>Most others go to ordinary servers from a few regular clients: no alert, no duplicate.
 *   <li>A tenth are strays to random hosts in buckets of their own, which force evictions.
 * </ul>
 */
public final class SynFlood implements Job {
  private static final int VICTIMS = 4;
  private static final int REGULAR_CLIENTS = SynTable.THRESHOLD - 1;
  private static final int STRAY_BUCKETS = 64;
  private static final int REQUESTS_PER_TICK = 1024;

  /** The victims, then the servers. No bucket has more of them than it can track. */
  private static final int[] KNOWN_HOSTS =
      IntStream.rangeClosed(1, 1000).filter(host -> !isStray(host)).toArray();

  private final SynTable table;
  private final int threads;
  private final int[] hosts;
  private final int[] sources;
  private final AtomicIntegerArray alerts = new AtomicIntegerArray(1001);

  public SynFlood(SynTable table, int threads, int requests) {
    this.table = table;
    this.threads = threads;
    hosts = new int[requests];
    sources = new int[requests];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < requests; i++) {
      int tenth = random.nextInt(10);
      if (tenth < 5) {
        hosts[i] = KNOWN_HOSTS[random.nextInt(VICTIMS)];
        sources[i] = i;
      } else if (tenth < 9) {
        hosts[i] = KNOWN_HOSTS[random.nextInt(VICTIMS, KNOWN_HOSTS.length)];
        sources[i] = random.nextInt(REGULAR_CLIENTS);
      } else {
        do {
          hosts[i] = random.nextInt(1, 10_000);
        } while (!isStray(hosts[i]));
        sources[i] = random.nextInt(REGULAR_CLIENTS);
      }
    }
  }

  private static boolean isStray(int host) {
    return SynTable.bucketOf(host) < STRAY_BUCKETS;
  }

  @Override
  public void work(int thread) {
    for (int i = thread; i < hosts.length; i += threads) {
      if (table.count(hosts[i], sources[i], 1 + i / REQUESTS_PER_TICK)) {
        require(!isStray(hosts[i]), "a stray raises no alert");
        alerts.incrementAndGet(hosts[i]);
      }
    }
  }

  @Override
  public void check() {
    Map<Integer, Integer> counts = new HashMap<>();
    for (SynTable.Tracked tracked : table.contents()) {
      List<Integer> held = tracked.sources();
      require(counts.put(tracked.host(), held.size()) == null, "no host is tracked twice");
      require(Set.copyOf(held).size() == held.size(), "no source is counted twice");
    }
    int[] distinct = distinctSources();
    for (int host : KNOWN_HOSTS) {
      requireEqual(distinct[host] / SynTable.THRESHOLD, alerts.get(host), "a host's alerts");
      requireEqual(
          distinct[host] % SynTable.THRESHOLD, counts.getOrDefault(host, 0), "a host's count");
    }
  }

  private int[] distinctSources() {
    int[] distinct = new int[alerts.length()];
    boolean[][] met = new boolean[alerts.length()][REGULAR_CLIENTS];
    for (int i = 0; i < hosts.length; i++) {
      int host = hosts[i];
      if (isStray(host)) {
        continue;
      }
      if (host < KNOWN_HOSTS[VICTIMS]) {
        distinct[host]++;
      } else if (!met[host][sources[i]]) {
        met[host][sources[i]] = true;
        distinct[host]++;
      }
    }
    return distinct;
  }
}
