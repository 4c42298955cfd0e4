package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.diagnostics.RaceWatch;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.KeyLog;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.platform.Warnings;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.snapshots.Keeper;
import dev.tacit.stm.internal.snapshots.Past;
import dev.tacit.stm.internal.turns.Congestion;
import dev.tacit.stm.internal.turns.Slot;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.CommitSlot;
import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.ReadLog;
import dev.tacit.stm.toolkit.InvisibleReads;
import dev.tacit.stm.toolkit.Owner;
import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.VersionTable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a transaction and its engine. It drives the protocol, answers the engine's calls,
 * and keeps the contention manager and the counts informed.
 */
final class EngineLink implements Attempt, CommitSlot, RaceWatch.Listener {
  /** However patient its manager, an attempt waits no longer than this for one enemy. */
  private static final long MAX_CONFLICT_NANOS = 100_000_000;

  /** An attempt that is overtaken this often counts as lost, so that it can earn priority. */
  private static final int MAX_SETBACKS = 1024;

  private static final int NO_KEY = -1;

  final Protocol protocol;

  private final @Nullable InvisibleReads invisibleReads;
  private final @Nullable Owner owner;
  private final Txn txn;
  private final Domain domain;
  private final @Nullable Diagnostics diagnostics;
  private final ContentionManager manager;
  private final Congestion congestion = new Congestion();
  private final KeyLog owned = new KeyLog();

  /** Whether the manager has heard of this attempt. */
  private boolean engaged;

  /** Whether the protocol has begun and not ended. */
  private boolean holding;

  private boolean committing;
  private int reportedReads;
  private int setbacks;
  private long conflictStart;
  private int conflictKey = NO_KEY;

  /** Whether a commit has gone all through the engine, and so linked its code. */
  private boolean hasStored;

  /** The slot of the latest commit. */
  private @Nullable Slot slot;

  private @Nullable String site;

  EngineLink(Txn txn) {
    this.txn = txn;
    this.domain = txn.domain;
    this.diagnostics = domain.diagnostics;
    this.manager = domain.newManager();
    Protocol own = domain.engine.newProtocol(this);
    this.protocol = domain.options.races() == Options.Races.OFF ? own : new RaceWatch(own, this);
    this.owner = own instanceof Owner supporter ? supporter : null;
    this.invisibleReads = protocol instanceof InvisibleReads reads ? reads : null;
  }

  void begin(String name) {
    if (diagnostics != null) {
      site = name;
      conflictKey = NO_KEY;
    }
    if (txn.way == Way.LOGGED) {
      long delay = Math.max(manager.startDelayNanos(), congestion.restNanos());
      if (delay > 0 && Turn.isOpen(txn.turn)) {
        Pause.nanos(Math.min(delay, MAX_CONFLICT_NANOS));
      }
      manager.onBegin();
      reportedReads = 0;
      setbacks = 0;
      committing = false;
      txn.topics.beginAttempt();
      protocol.begin();
      engaged = true;
      holding = true;
      if (txn.admission.isTwin()) {
        txn.calm.begin();
      }
    }
  }

  /** Tells the quick reads of a snapshot that a slow one may have moved. */
  void shareSnapshot() {
    if (invisibleReads != null) {
      txn.newestQuiet = VersionTable.ofVersion(invisibleReads.snapshot());
    }
  }

  /** Precedes the first write to a word that is held back. */
  void openForWrite(Object base, long address) {
    if (diagnostics != null) {
      diagnostics.written(protocol.key(base, address), base, address);
    }
    protocol.openForWrite(base, address);
  }

  /** Aborts the attempt unless all that it read still stands. */
  void validate() {
    if (!txn.calm.lasts()) {
      protocol.validate();
    }
  }

  /** Commits through the engine, or aborts. */
  void commit() {
    committing = true;
    if (txn.redo.size() == 0) {
      validate();
      txn.checkTurn();
      txn.calm.onlyRead();
      return;
    }
    txn.calm.fillIn();
    if (!hasStored) {
      StackReserve.reserveForLinking();
    }
    Slot claimed = domain.slots.claim(number(), txn.admission.id);
    try {
      if (slot != claimed) {
        slot = claimed;
      }

      // Whoever ends the turn then drains the slots, so it sees this claim or this sees the end.
      txn.checkTurn();
      domain.gate.calm.disturb();
      protocol.commit(txn.redo);
      hasStored = true;
    } finally {
      release();
      claimed.free();
    }
  }

  /** Validates for the last time, before the attempt goes on alone. */
  void leaveEngine() {
    validate();
    txn.calm.end();
    release();
    txn.reads.clear();
    reportedReads = 0;
  }

  void committed() {
    if (engaged) {
      manager.onCommit();
      congestion.committed();
    }
    if (diagnostics != null) {
      try {
        diagnostics.committed(site);
      } catch (OutOfMemoryError full) {
        // A lost count is better than an error from a transaction that has committed.
      }
    }
  }

  void aborted(AbortCause cause, boolean counts) {
    if (engaged) {
      opened(0);
      if (cause == AbortCause.EXCEPTION || cause == AbortCause.RETRY) {
        manager.onCommit();
      } else if (committing) {
        manager.onFailedCommit();
      } else {
        manager.onAbort();
      }
    }
    // One who names a manager has chosen how conflicts are settled.
    if ((cause == AbortCause.CONFLICT || cause == AbortCause.ENEMY)
        && domain.options.manager().isEmpty()) {
      congestion.lost();
    }
    if (counts) {
      domain.tally.aborted(cause);
    }
    if (counts && diagnostics != null) {
      diagnostics.aborted(site, cause, conflictKey);
    }
  }

  void becameIrrevocable() {
    domain.tally.becameIrrevocable();
    if (diagnostics != null) {
      diagnostics.becameIrrevocable(site);
    }
  }

  void sleeping() {
    domain.tally.waited();
    if (diagnostics != null) {
      diagnostics.waited(site);
    }
  }

  void end() {
    if (engaged) {
      release();
      txn.calm.end();
      txn.guard = Turn.NONE;
      txn.reads.clear();
      engaged = false;
    }
  }

  /** Gives up whatever the attempt may hold, after a stop at an unknown point. */
  void abandon() {
    holding = engaged;
    release();
    domain.slots.freeAll(txn.admission.id);
  }

  /** What the engine holds would block others for ever, so a full heap only delays this. */
  private void release() {
    for (int round = 0; holding; round++) {
      try {
        protocol.end();
        holding = false;
        owned.clear();
      } catch (OutOfMemoryError full) {
        Pause.round(round);
      }
    }
  }

  void shedLogs() {
    txn.reads.shed();
    owned.shed();
  }

  void nameAfter(Object body) {
    if (diagnostics != null) {
      site = diagnostics.siteOf(body);
    }
  }

  @Override
  public void raced(String field) {
    txn.checkTurn(); // An attempt that runs alone writes past the engine.
    String message =
        "A plain write to "
            + field
            + " raced with the transaction "
            + site
            + ". Put @Atomic on the method that writes it, or hand the object over in a transaction first";
    if (domain.options.races() == Options.Races.FAIL) {
      throw txn.fail(new IllegalStateException(message));
    }
    if (diagnostics != null && diagnostics.raced(field)) {
      Warnings.warn(message);
    }
  }

  @Override
  public boolean hasMade(Object base) {
    return txn.fresh.birthOf(base) != FreshObjects.SHARED;
  }

  @Override
  public ReadLog reads() {
    return txn.reads;
  }

  @Override
  public Error conflict(int key) {
    conflictKey = key;
    return txn.abort(AbortCause.CONFLICT);
  }

  @Override
  public Error defeated(int key) {
    conflictKey = key;
    return txn.abort(AbortCause.ENEMY);
  }

  @Override
  public ContentionManager manager() {
    return manager;
  }

  @Override
  public void opened(int written) {
    int size = txn.reads.size();
    int blocks = Math.max(0, size - reportedReads) + written;
    reportedReads = size;
    if (blocks > 0) {
      manager.onOpened(blocks);
    }
  }

  @Override
  public boolean contend(ContentionManager enemy, int tries) {
    txn.checkTurn();
    if (Turn.hasHolder(txn.turn)) {
      return true; // This attempt has the turn to itself, so the enemy is left from an ended one.
    }
    if (tries == 1) {
      conflictStart = System.nanoTime();
      opened(0);
      manager.onOpening();
    }
    if (manager.shouldAbort(enemy, tries)) {
      return true;
    }
    long patience = conflictStart + MAX_CONFLICT_NANOS - System.nanoTime();
    if (patience <= 0) {
      return true;
    }
    Pause.nanos(Math.min(manager.backoffNanos(tries), patience));
    return false;
  }

  @Override
  public void overtaken(int key) {
    if (++setbacks > MAX_SETBACKS) {
      throw conflict(key);
    }
  }

  /** A commit that has lost a key may have looked later than the next owner of that. */
  @Override
  public void acquired() {
    Past[] open = domain.snapshots.all();
    if (open.length > 0 && owner != null && owner.isActive()) {
      Step.KEEP.reach();
      Keeper.keepOverwritten(open, txn.redo, owner);
    }
  }

  boolean supportsSnapshots() {
    return owner != null;
  }

  @Override
  public void handOff() {
    Step.HAND_OFF.reach();
    domain.slots.awaitReadersOf(owned);
  }

  @Override
  public void help(Runnable task) {
    StackReserve.reserveForLinking();
    Slot helping = domain.slots.claim(number(), txn.admission.id);
    try {
      task.run();
    } finally {
      helping.free();
    }
  }

  @Override
  public void expose() {
    Objects.requireNonNull(slot).expose(txn.reads);
  }

  @Override
  public void conceal() {
    Objects.requireNonNull(slot).conceal();
  }

  @Override
  public CommitSlot slot() {
    return this;
  }

  @Override
  public int number() {
    return slot == null ? 0 : slot.number;
  }

  @Override
  public ReadLog owned() {
    return owned;
  }
}
