package dev.tacit.bench.synflood;

import java.util.List;

/**
 * Counts the distinct sources that open connections to each host. A bucket tracks a few hosts, and
 * forgets the one seen longest ago to make room for another. No host has address zero.
 */
public interface SynTable {
  int BUCKETS = 1024;
  int HOSTS_PER_BUCKET = 4;
  int THRESHOLD = 32;

  /** A tracked host, and its sources since its last alert. */
  record Tracked(int host, List<Integer> sources) {}

  /** Counts a request, and tells whether it raises an alert, which clears the host's sources. */
  boolean count(int host, int source, int time);

  /** Returns the tracked hosts, once all threads have stopped. */
  List<Tracked> contents();

  static int bucketOf(int host) {
    return (host * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(BUCKETS - 1);
  }
}
