package dev.tacit.dstm;

import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.Guard;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.VersionClock;
import dev.tacit.stm.toolkit.VersionTable;
import dev.tacit.stm.toolkit.WordValue;
import java.util.Objects;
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

  /** The stamps are its words, and the buckets its owners. */
  final VersionTable versions;

  /** With fine keys, an object is seldom taken for another that has a locator in its bucket. */
  LocatorTable(int size, boolean fineKeys) {
    versions =
        new VersionTable(
            new long[size],
            new Object[size],
            fineKeys ? ReadLog.MAX_KEY : size - 1,
            VersionTable.WHOLE_OBJECT,
            Locator.BLOCK_SHIFT);
  }

  long stamp(int key) {
    return VersionTable.version(versions.word(key));
  }

  Bucket bucket(int key) {
    Bucket bucket = (Bucket) versions.owner(key);
    return bucket == null ? Bucket.EMPTY : bucket;
  }

  boolean replace(int key, Bucket seen, @Nullable Locator locators, Links links) {
    return versions.replaceOwner(key, orNull(seen), orNull(Bucket.of(locators, links)));
  }

  /** Tries once to remove a writer's locators. */
  boolean remove(int key, Bucket seen, Writer writer, Links links) {
    return replace(key, seen, Locator.without(seen.locators, writer), links);
  }

  void advanceStamp(int key) {
    long stamp = stamp(key);
    while (!versions.compareAndSet(
        key, VersionTable.ofVersion(stamp), VersionTable.ofVersion(clock.versionAfter(stamp)))) {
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
