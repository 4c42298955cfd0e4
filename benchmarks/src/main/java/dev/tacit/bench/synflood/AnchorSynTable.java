package dev.tacit.bench.synflood;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's table without locks: a host's address, count and tag share one word, the anchor,
 * which changes by CAS.
 *
 * <p>As printed, it miscounts in two ways. It raises the count before it stores the entry, so a
 * rival can miss a duplicate. And two threads can start to track one host in two places. Here:
 *
 * <ul>
 *   <li>Each change of an anchor is first proposed, by a CAS on the host's first unused entry,
 *       marked with the anchor's tag. That CAS decides it, and anyone may then advance the anchor.
 *       So an entry is always there before the count covers it.
 *   <li>A bucket has one claim, which names the next host to track and its place. Whoever finds it
 *       unfulfilled fulfils it before going on.
 * </ul>
 *
 * <p>Anchors, entries and claims all have this form. A tag lasts for 2^27 changes of one host, far
 * more than a run makes.
 *
 * <pre>
 *            63       32 31   5 4           0
 *   anchor  |  address  |  tag |    count    |
 *   entry   |  address  |  tag | ADD / TRACK |
 *   claim   |  address  |  tag |    place    |
 * </pre>
 */
public final class AnchorSynTable implements SynTable {
  private static final int DETAIL_BITS = 5;
  private static final int ADD = 0;
  private static final int TRACK = 1;

  private static final class Host {
    final AtomicLong anchor = new AtomicLong(word(0, 1, 0));
    final AtomicLongArray entries = new AtomicLongArray(THRESHOLD);

    /** Only guides eviction, so races on it do no harm. */
    int lastSeen;

    boolean holds(long seen, int source) {
      for (int i = 0; i < detail(seen); i++) {
        if (address(entries.get(i)) == source) {
          return true;
        }
      }
      return false;
    }

    /** Tells whether this change, and no other, follows the anchor that was seen. */
    boolean propose(long seen, int kind, int address) {
      int place = detail(seen);
      long entry = entries.get(place);
      if (anchor.get() != seen) {
        return false;
      }
      if (tag(entry) == tag(seen)) {
        advance(seen, entry);
        return false;
      }
      long proposal = word(address, tag(seen), kind);
      boolean won = entries.compareAndSet(place, entry, proposal);
      if (won) {
        advance(seen, proposal);
      }
      return won;
    }

    private void advance(long seen, long proposal) {
      anchor.compareAndSet(
          seen,
          detail(proposal) == TRACK
              ? word(address(proposal), tag(seen) + 1, 0)
              : word(address(seen), tag(seen) + 1, (detail(seen) + 1) % THRESHOLD));
    }
  }

  private static final class Bucket {
    final AtomicLong claim = new AtomicLong();
    final Host[] hosts = Stream.generate(Host::new).limit(HOSTS_PER_BUCKET).toArray(Host[]::new);

    /** Returns a claim that has been fulfilled. No address changes until the claim does. */
    long settledClaim() {
      while (true) {
        long seen = claim.get();
        Host host = hosts[detail(seen)];
        long anchor = host.anchor.get();
        if (address(anchor) == address(seen)) {
          return seen;
        }
        if (claim.get() == seen) {
          host.propose(anchor, TRACK, address(seen));
        }
      }
    }

    /** Returns the host that had this address a moment ago. */
    Host track(int address) {
      Host host = find(address);
      while (host == null) {
        long seen = settledClaim();
        host = find(address);
        if (host == null) {
          claim.compareAndSet(seen, word(address, tag(seen) + 1, placeToReuse()));
        }
      }
      return host;
    }

    private @Nullable Host find(int address) {
      for (Host host : hosts) {
        if (address(host.anchor.get()) == address) {
          return host;
        }
      }
      return null;
    }

    private int placeToReuse() {
      int oldest = 0;
      for (int place = 0; place < hosts.length; place++) {
        if (address(hosts[place].anchor.get()) == 0) {
          return place;
        }
        if (hosts[place].lastSeen < hosts[oldest].lastSeen) {
          oldest = place;
        }
      }
      return oldest;
    }
  }

  private final Bucket[] buckets =
      Stream.generate(Bucket::new).limit(BUCKETS).toArray(Bucket[]::new);

  @Override
  public boolean count(int address, int source, int time) {
    Bucket bucket = buckets[SynTable.bucketOf(address)];
    while (true) {
      Host host = bucket.track(address);
      long seen = host.anchor.get();
      if (address(seen) != address) {
        continue;
      }
      if (host.lastSeen < time) {
        host.lastSeen = time;
      }
      if (host.holds(seen, source)) {
        if (host.anchor.get() == seen) {
          return false;
        }
      } else if (host.propose(seen, ADD, source)) {
        return detail(seen) + 1 == THRESHOLD;
      }
    }
  }

  @Override
  public List<Tracked> contents() {
    return Stream.of(buckets)
        .flatMap(bucket -> Stream.of(bucket.hosts))
        .map(AnchorSynTable::snapshot)
        .filter(tracked -> tracked.host() != 0)
        .toList();
  }

  private static Tracked snapshot(Host host) {
    long anchor = host.anchor.get();
    return new Tracked(
        address(anchor),
        IntStream.range(0, detail(anchor)).mapToObj(i -> address(host.entries.get(i))).toList());
  }

  private static long word(int address, int tag, int detail) {
    return (long) address << Integer.SIZE | Integer.toUnsignedLong(tag << DETAIL_BITS | detail);
  }

  private static int address(long word) {
    return (int) (word >>> Integer.SIZE);
  }

  private static int tag(long word) {
    return (int) word >>> DETAIL_BITS;
  }

  private static int detail(long word) {
    return (int) word & ((1 << DETAIL_BITS) - 1);
  }
}
