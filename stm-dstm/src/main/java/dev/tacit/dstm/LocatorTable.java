package dev.tacit.dstm;

import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.VersionClock;
import dev.tacit.stm.toolkit.WordValue;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The locators, by the identity of their objects. Plain objects have no header to hold one, so it
 * lives here, and only while its object is being written: the table keeps nothing else alive.
 *
 * <p>A reader cannot tell from a missing locator that none has come and gone. So each bucket has a
 * <em>stamp</em>, which advances after a committed version is copied home and before its locator is
 * retired.
 */
final class LocatorTable {
  final VersionClock clock = new VersionClock();

  private final AtomicReferenceArray<@Nullable Bucket> buckets;
  private final AtomicLongArray stamps;

  LocatorTable(int size) {
    buckets = new AtomicReferenceArray<>(size);
    stamps = new AtomicLongArray(size);
  }

  int key(Object base, int block) {
    return (System.identityHashCode(base) + block) & (stamps.length() - 1);
  }

  long stamp(int key) {
    return stamps.get(key);
  }

  Bucket bucket(int key) {
    Bucket bucket = buckets.get(key);
    return bucket == null ? Bucket.EMPTY : bucket;
  }

  boolean replace(int key, Bucket seen, @Nullable Locator locators, Links links) {
    return buckets.compareAndSet(key, orNull(seen), orNull(Bucket.of(locators, links)));
  }

  /** Tries once to remove a writer's locators. */
  boolean remove(int key, Bucket seen, Writer writer, Links links) {
    return replace(key, seen, Locator.without(seen.locators, writer), links);
  }

  void advanceStamp(int key) {
    long stamp = stamp(key);
    while (!stamps.compareAndSet(key, stamp, clock.versionAfter(stamp))) {
      stamp = stamp(key);
    }
  }

  Guard guard(int key) {
    return guard(key, bucket(key));
  }

  Guard guard(int key, Bucket seen) {
    return new BucketGuard(key, seen);
  }

  private static @Nullable Bucket orNull(Bucket bucket) {
    return bucket == Bucket.EMPTY ? null : bucket;
  }

  private final class BucketGuard implements Guard {
    private final int key;
    private final Bucket seen;

    BucketGuard(int key, Bucket seen) {
      this.key = key;
      this.seen = seen;
    }

    @Override
    public Links links() {
      return seen.links;
    }

    @Override
    public boolean isOwnedBy(Commit commit) {
      return seen.authorOf(commit) != null;
    }

    @Override
    public @Nullable WordValue committedValue(WordValue word) {
      for (Locator locator = seen.locators; locator != null; locator = locator.next) {
        Commit commit = locator.writer.committed();
        WordValue value = commit == null ? null : commit.valueOf(key, word);
        if (value != null) {
          return value;
        }
      }
      return null;
    }

    @Override
    public boolean relink(Links links) {
      return replace(key, seen, seen.locators, links);
    }

    @Override
    public boolean disown(Commit commit, Links links) {
      advanceStamp(key);
      return remove(key, seen, Objects.requireNonNull(seen.authorOf(commit)), links);
    }
  }
}
