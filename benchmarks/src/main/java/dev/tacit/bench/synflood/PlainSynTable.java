package dev.tacit.bench.synflood;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sequential table, which is also the {@code @Atomic} one. */
public class PlainSynTable implements SynTable {
  private static final class Host {
    final int[] sources = new int[THRESHOLD];
    int address;
    int count;
    int lastSeen;
  }

  private final Host[][] buckets = new Host[BUCKETS][HOSTS_PER_BUCKET];

  public PlainSynTable() {
    for (Host[] bucket : buckets) {
      Arrays.setAll(bucket, i -> new Host());
    }
  }

  /** Returns the same table with a mutex for each bucket. */
  public static SynTable withBucketLocks() {
    return new PlainSynTable() {
      @NonTransactional
      @Override
      public boolean count(int host, int source, int time) {
        synchronized (super.buckets[SynTable.bucketOf(host)]) {
          return super.count(host, source, time);
        }
      }
    };
  }

  /** Returns the same table behind one mutex. */
  public static SynTable withOneLock() {
    return new PlainSynTable() {
      @NonTransactional
      @Override
      public synchronized boolean count(int host, int source, int time) {
        return super.count(host, source, time);
      }
    };
  }

  @Atomic
  @Override
  public boolean count(int address, int source, int time) {
    Host host = track(address);
    if (host.lastSeen < time) {
      host.lastSeen = time;
    }
    int count = host.count;
    for (int i = 0; i < count; i++) {
      if (host.sources[i] == source) {
        return false;
      }
    }
    host.sources[count] = source;
    host.count = (count + 1) % THRESHOLD;
    return count + 1 == THRESHOLD;
  }

  private Host track(int address) {
    Host[] bucket = buckets[SynTable.bucketOf(address)];
    for (Host host : bucket) {
      if (host.address == address) {
        return host;
      }
    }
    Host oldest = bucket[0];
    for (Host host : bucket) {
      if (host.lastSeen < oldest.lastSeen) {
        oldest = host;
      }
    }
    oldest.address = address;
    oldest.count = 0;
    return oldest;
  }

  @Override
  public final List<Tracked> contents() {
    return Stream.of(buckets)
        .flatMap(Stream::of)
        .filter(host -> host.address != 0)
        .map(
            host ->
                new Tracked(
                    host.address, IntStream.of(host.sources).limit(host.count).boxed().toList()))
        .toList();
  }
}
