package dev.tacit.dstm;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.InvisibleReads;
import dev.tacit.stm.toolkit.Owner;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Stealing;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.WordValue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The object-based protocol. The unit of conflict is a whole object: an instance, a class's static
 * fields, or a block of an array.
 *
 * <ul>
 *   <li>The first write to an object <b>acquires</b> it at once, by a CAS that installs a {@link
 *       Locator}. An active writer in the way is a matter for the contention manager.
 *   <li><b>Reads</b> are invisible and validated. A write after a read is an upgrade.
 *   <li><b>Commit</b> validates, then makes all new versions current by one CAS on the status.
 *   <li>Plain code must find committed values in the objects themselves, so the writer then
 *       <b>copies home</b> the words that it changed, and retires its locators.
 * </ul>
 *
 * A rival awaits a committed writer under safe hand-off. If the engine is nonblocking it copies the
 * version home itself, through a {@link Stealing}, which makes a stalled copier harmless.
 */
final class DstmProtocol extends InvisibleReads implements Owner {
  private final LocatorTable table;

  /** Null unless the engine is nonblocking. */
  private final @Nullable Stealing stealing;

  /** The keys under which this attempt has locators. A key may appear again. */
  private final ReadLog owned;

  /** Null until the attempt first acquires. */
  private @Nullable Writer self;

  // The enemy last met, and how often in a row.
  private @Nullable Writer enemy;
  private int enemyKey;
  private int tries;

  DstmProtocol(Attempt attempt, LocatorTable table, @Nullable Stealing stealing) {
    super(attempt, table.clock);
    this.table = table;
    this.stealing = stealing;
    this.owned = attempt.owned();
  }

  @Override
  public int key(Object base, long address) {
    return table.versions.key(base, address);
  }

  /** The stamp comes first here and last in the second look, so that it brackets all the rest. */
  @Override
  protected long quietVersion(int key) {
    long stamp = table.stamp(key);
    return table.bucket(key).isQuiet(self) ? stamp : BUSY;
  }

  @Override
  protected boolean isStillQuiet(int key, long stamp) {
    return table.bucket(key).isQuiet(self) && table.stamp(key) == stamp;
  }

  @Override
  protected boolean append(int key, long stamp) {
    return reads.addUnlessRepeated(key, stamp);
  }

  /** The log has keys and no objects, so a read gets past every writer with its key. */
  @Override
  protected WordValue readContended(int key, Object base, long address) {
    while (true) {
      long stamp = table.stamp(key);
      Bucket bucket = table.bucket(key);
      Locator foreign = Locator.firstForeign(bucket.locators, self, key);
      if (foreign != null) {
        resolve(key, bucket, foreign.writer);
        continue;
      }
      Step.LOAD.reach();
      WordValue word = bucket.links.read(base, address);
      Step.CONFIRM.reach();
      if (table.bucket(key) == bucket && table.stamp(key) == stamp) {
        log(key, stamp);
        return word;
      }
      attempt.overtaken(key);
    }
  }

  @Override
  public void openForWrite(Object base, long address) {
    if (self == null) {
      self = new Writer(attempt.manager());
    }
    Writer own = self;
    int block = Locator.blockOf(address);
    int key = key(base, address);
    while (true) {
      checkActive();
      Bucket bucket = table.bucket(key);
      Locator present = Locator.find(bucket.locators, base, block);
      if (present == null) {
        owned.addUnlessRepeated(key, 0); // First, so that no error can strand the locator.
        Step.ACQUIRE.reach();
        Locator locator = new Locator(own, base, block, key, bucket.locators);
        if (table.replace(key, bucket, locator, bucket.links)) {
          boolean isUpgrade = reads.size() > 0 && reads.key(reads.size() - 1) == key;
          attempt.opened(isUpgrade ? 0 : 1);
          return;
        }
        attempt.overtaken(key);
      } else if (present.writer == own) {
        return;
      } else {
        resolve(key, bucket, present.writer);
      }
    }
  }

  /** Takes one step towards getting a writer out of a bucket. */
  private void resolve(int key, Bucket bucket, Writer writer) {
    if (writer.isActive()) {
      contend(key, writer);
    } else if (!writer.isCommitted()) {
      Step.STEAL.reach();
      if (!table.remove(key, bucket, writer, bucket.links)) {
        attempt.overtaken(key);
      }
    } else {
      Commit victim = writer.committed();
      if (stealing != null && victim != null) {
        stealing.rob(attempt.slot(), key, table.guard(key, bucket), victim);
      } else {
        Step.AWAIT_STORES.reach();
        Pause.round(meet(key, writer));
      }
    }
  }

  private void contend(int key, Writer writer) {
    checkActive();
    if (attempt.contend(writer.manager, meet(key, writer))) {
      Step.ABORT_ENEMY.reach();
      writer.abort(key);
    }
  }

  /** Returns how many times in a row this writer has been in the way here. */
  private int meet(int key, Writer writer) {
    notice(key, writer);
    return ++tries;
  }

  private void notice(int key, Writer writer) {
    if (writer != enemy || key != enemyKey) {
      attempt.overtaken(key);
      enemy = writer;
      enemyKey = key;
      tries = 0;
    }
  }

  private void checkActive() {
    if (self != null && !self.isActive()) {
      throw attempt.defeated(self.lostKey());
    }
  }

  /**
   * An active writer has changed nothing yet, but it may have validated, and so be ordered before
   * later commits. With safe hand-off those stay hidden until it has finished, so it can be
   * ignored.
   */
  @Override
  public void validate() {
    while (!tryValidate(stealing != null)) {
      getPastBlocker();
    }
  }

  /**
   * Before a commit, active writers of what was read must go too. Otherwise two transactions could
   * each read what the other writes, validate, and both commit. This returns false on meeting one.
   */
  private boolean tryValidate(boolean pastActive) {
    Step.VALIDATE.reach();
    for (int entry = 0; entry < reads.size(); entry++) {
      int key = reads.key(entry);
      if (!table.bucket(key).isQuiet(self) && !checkWriters(key, pastActive)) {
        return false;
      }
      if (table.stamp(key) != reads.version(entry)) {
        throw attempt.conflict(key);
      }
    }
    checkActive();
    return true;
  }

  private void getPastBlocker() {
    Writer writer = Objects.requireNonNull(enemy);
    while (writer.isActive()) {
      contend(enemyKey, writer);
    }
  }

  private boolean checkWriters(int key, boolean pastActive) {
    Bucket bucket = table.bucket(key);
    Locator foreign = Locator.firstForeign(bucket.locators, self, key);
    for (; foreign != null; foreign = Locator.firstForeign(foreign.next, self, key)) {
      Writer writer = foreign.writer;
      if (pastActive && writer.isActive()) {
        notice(key, writer);
        return false;
      }
      if (writer.isCommitted()) {
        throw attempt.conflict(key);
      }
    }
    return true;
  }

  @Override
  public void commit(WriteSet writes) {
    Writer own = Objects.requireNonNull(self);
    Commit commit = stealing == null ? null : new Commit(stealing, writes, this);
    if (commit == null) {
      attempt.slot().handOff();
    }
    attempt.acquired();
    while (!tryValidateExposed(commit == null)) {
      attempt.slot().conceal(); // Other commits wait for an exposed one, so it waits for nobody.
      getPastBlocker();
    }
    Step.COMMIT.reach();
    if (!own.commit(commit)) {
      throw attempt.defeated(own.lostKey());
    }
    if (commit == null) {
      Step.WRITE_BACK.reach();
      writes.writeBack();
      attempt.slot().conceal();
    } else {
      commit.author().finish(commit, owned);
    }
  }

  @Override
  public boolean isActive() {
    return self != null && self.isActive();
  }

  @Override
  public WordValue committedValue(Object base, long address) {
    return table.bucket(key(base, address)).links.read(base, address);
  }

  private boolean tryValidateExposed(boolean handsOff) {
    if (handsOff && reads.size() > 0) {
      attempt.slot().expose();
    }
    return tryValidate(true);
  }

  /** Retires the locators that are left, of a writer that has committed or now aborts. */
  @Override
  public void end() {
    Writer own = self;
    if (own != null) {
      own.abort(0);
      retire(own);
      self = null;
    }
    if (enemy != null) {
      enemy = null;
    }
  }

  private void retire(Writer own) {
    for (int entry = 0; entry < owned.size(); entry++) {
      int key = owned.key(entry);
      for (Bucket bucket = table.bucket(key); bucket.has(own); bucket = table.bucket(key)) {
        Step.RELEASE.reach();
        if (own.isCommitted()) {
          table.advanceStamp(key);
        }
        if (table.remove(key, bucket, own, bucket.links)) {
          break;
        }
      }
    }
  }
}
