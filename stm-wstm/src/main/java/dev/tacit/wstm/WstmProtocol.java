package dev.tacit.wstm;

import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Commit;
import dev.tacit.stm.toolkit.InvisibleReads;
import dev.tacit.stm.toolkit.Links;
import dev.tacit.stm.toolkit.Owner;
import dev.tacit.stm.toolkit.Stealing;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.VersionTable;
import dev.tacit.stm.toolkit.WordValue;
import dev.tacit.wstm.Descriptor.Status;
import org.jspecify.annotations.Nullable;

/**
 * The word-based protocol. Words hash to ownership records, or orecs. Reads are invisible, writes
 * are buffered, and a commit goes through these steps:
 *
 * <ol>
 *   <li><b>Survey</b> the version of each orec to be written, and validate if any is newer than the
 *       snapshot. An owned orec shows no version, so this is when a word that was read and written
 *       is checked.
 *   <li><b>Acquire</b> each orec, by a CAS from the surveyed version.
 *   <li><b>Wait</b> for the {@linkplain CommitSlot#expose exposed} commits that read those orecs.
 *   <li><b>Validate</b> the reads under other orecs.
 *   <li><b>Commit</b>, by one CAS on the descriptor's status. Until then a rival may abort it.
 *   <li><b>Write back</b> all words, then <b>release</b> all orecs with a new version.
 * </ol>
 *
 * What a rival does about a committed owner depends on the guarantee; see {@link Rivalry}. With
 * safe hand-off nobody takes an orec from it, so its last step is plain release stores. Without, it
 * does not wait, and that step belongs to a {@link Stealing}.
 */
final class WstmProtocol extends InvisibleReads implements Owner {
  private final OrecTable orecs;
  private final VersionTable words;
  private final Rivalry rivalry;

  /** Null unless the engine is nonblocking. */
  private final @Nullable Stealing stealing;

  /** The orecs to be written, with their surveyed versions. A key may appear again. */
  private final ReadLog owned;

  /** This attempt's owner word, from its first acquisition until it has released or ended. */
  private long self = OrecWord.NOBODY;

  WstmProtocol(Attempt attempt, OrecTable orecs, @Nullable Stealing stealing) {
    super(attempt, orecs.clock);
    this.orecs = orecs;
    this.words = orecs.words;
    this.stealing = stealing;
    this.rivalry = new Rivalry(attempt, orecs, stealing);
    this.owned = attempt.owned();
  }

  @Override
  public int key(Object base, long address) {
    return words.key(base, address);
  }

  @Override
  protected long quietVersion(int key) {
    long word = words.word(key);
    return OrecWord.isVersion(word) ? OrecWord.version(word) : BUSY;
  }

  @Override
  protected boolean isStillQuiet(int key, long version) {
    return words.word(key) == OrecWord.ofVersion(version);
  }

  @Override
  protected boolean append(int key, long version) {
    reads.add(key, version);
    return true;
  }

  @Override
  protected WordValue readContended(int key, Object base, long address) {
    while (true) {
      Orec orec = rivalry.awaitUnowned(key, self);
      Step.LOAD.reach();
      WordValue word = orec.links().read(base, address);
      Step.CONFIRM.reach();
      if (orec.isUnchanged()) {
        log(key, orec.version());
        return word;
      }
      attempt.overtaken(key);
    }
  }

  @Override
  public void validate() {
    Step.VALIDATE.reach();
    validateFrom(0);
  }

  /** Here and below, a loop has locals since each load of an orec makes it load fields again. */
  private void validateFrom(int first) {
    VersionTable table = words;
    ReadLog log = reads;
    for (int entry = first, end = log.size(); entry < end; entry++) {
      int key = log.key(entry);
      long version = log.version(entry);
      long word = table.word(key);
      if (word != OrecWord.ofVersion(version) && (word != self || self == OrecWord.NOBODY)) {
        check(key, version);
      }
    }
  }

  private void check(int key, long version) {
    Orec orec = orecs.load(key);
    if (orec.isOwned() ? orec.owner() != self : orec.version() != version) {
      throw attempt.conflict(key);
    }
  }

  @Override
  public void commit(WriteSet writes) {
    attempt.opened(writes.size());
    long highestVersion = survey(writes);
    if (isAfterSnapshot(highestVersion)) {
      validate();
    }
    Commit commit = stealing == null ? null : new Commit(stealing, writes, this);
    Descriptor descriptor = orecs.descriptorIn(attempt.slot().number());
    self = descriptor.activate(attempt.manager(), highestVersion, commit);
    for (int entry = 0; entry < owned.size(); entry++) {
      acquire(owned.key(entry), owned.version(entry));
    }
    if (stealing == null) {
      attempt.slot().handOff();
    }
    attempt.acquired();
    validateUnowned();
    Step.COMMIT.reach();
    if (!descriptor.decide(self, Status.COMMITTED)) {
      throw attempt.defeated(descriptor.lostKey);
    }
    if (commit == null) {
      Step.WRITE_BACK.reach();
      writes.writeBack();
      attempt.slot().conceal();
      release(descriptor);
    } else {
      self = OrecWord.NOBODY;
      commit.author().finish(commit, owned);
      descriptor.finish();
    }
  }

  @Override
  public boolean isActive() {
    return orecs.descriptorOf(self).statusOf(self) == Status.ACTIVE;
  }

  @Override
  public WordValue committedValue(Object base, long address) {
    return (stealing == null ? Links.NONE : orecs.load(key(base, address)).links())
        .read(base, address);
  }

  private long survey(WriteSet writes) {
    long highest = 0;
    for (int entry = 0; entry < writes.size(); entry++) {
      int key = key(writes.base(entry), writes.address(entry));
      long version = quietVersion(key);
      if (version == BUSY) {
        version = rivalry.awaitUnowned(key, self).version();
      }
      owned.add(key, version);
      highest = Math.max(highest, version);
    }
    return highest;
  }

  private void acquire(int key, long version) {
    Step.ACQUIRE.reach();
    if (words.compareAndSet(key, OrecWord.ofVersion(version), self)) {
      return;
    }
    while (!isMine(key)) {
      Orec orec = rivalry.awaitUnowned(key, self);
      if (orec.version() != version) {
        throw attempt.conflict(key);
      }
      orec.acquire(self);
    }
  }

  private boolean isMine(int key) {
    long word = words.word(key);
    return word == self || (OrecWord.isInflated(word) && orecs.load(key).owner() == self);
  }

  private void validateUnowned() {
    Step.VALIDATE.reach();
    int entry = 0;
    while (entry < reads.size() && words.word(reads.key(entry)) == self) {
      entry++;
    }
    if (entry < reads.size() && stealing == null) {
      attempt.slot().expose();
    }
    validateFrom(entry);
  }

  private void release(Descriptor descriptor) {
    long word = OrecWord.ofVersion(orecs.clock.versionAfter(descriptor.ceiling()));
    VersionTable table = words;
    ReadLog keys = owned;
    for (int entry = 0, end = keys.size(); entry < end; entry++) {
      int key = keys.key(entry);
      Step.RELEASE.reach();
      if (table.word(key) == self) {
        table.setRelease(key, word);
      }
    }
    self = OrecWord.NOBODY;
  }

  /** Gives back what a failed commit acquired. A rival may be evicting it, so this takes a CAS. */
  @Override
  public void end() {
    if (self == OrecWord.NOBODY) {
      return;
    }
    Descriptor descriptor = orecs.descriptorOf(self);
    if (!descriptor.decide(self, Status.ABORTED) && descriptor.statusOf(self) == Status.COMMITTED) {
      if (stealing == null) {
        release(descriptor); // Thread.stop has cut the commit short.
      }
      self = OrecWord.NOBODY;
      return;
    }
    for (int entry = 0; entry < owned.size(); entry++) {
      restore(owned.key(entry), owned.version(entry));
    }
    descriptor.finish();
    self = OrecWord.NOBODY;
  }

  private void restore(int key, long version) {
    while (isMine(key)) {
      Step.RELEASE.reach();
      if (!words.compareAndSet(key, self, OrecWord.ofVersion(version))) {
        Orec orec = orecs.load(key);
        if (orec.owner() == self) {
          orec.restore(version);
        }
      }
    }
  }
}
