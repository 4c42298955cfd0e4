package dev.tacit.agent.libraries;

import dev.tacit.agent.jvm.Outside;
import dev.tacit.stm.internal.logs.Escort;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.txn.Txn;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a thread-safe library whole. Such a library cannot be rolled back: part of its state is in
 * locks and concurrent objects, and other threads build on its writes as soon as it lets go of its
 * lock. So the unit is the program's whole call. If the library takes a lock, uses a concurrent
 * object or writes under its monitor anywhere in it, the transaction becomes irrevocable, and all
 * that the library wrote in the call {@linkplain Kept stays}. What it calls back is the program's.
 *
 * <p>Until then the library runs as any twin does, so one that never synchronizes rolls back. Three
 * things make it safe to decide that late:
 *
 * <ul>
 *   <li>a lock is taken by an opaque call, so the attempt is irrevocable before it writes;
 *   <li>a monitor is not released until its section's writes are either final or taken back;
 *   <li>an attempt that holds its writes back starts again in place, so that they lie in {@link
 *       Crossings spans}.
 * </ul>
 *
 * Any other monitor guards data that rolls back, and has a {@link MonitorWatch}.
 */
public final class Attendant implements Escort {
  /** A monitor that is held or awaited, and how far the logs had come when it was taken. */
  private static final class Section {
    @Nullable Object monitor;
    boolean isLibrarys;
    boolean isTaken;
    int undoStart;
    int redoStart;
    int firstSpan;
    int heldBack;
  }

  /** The line of the program that is making a call, if it has been warned of. Else zero. */
  public int warnedLine;

  /** The attempt in which {@link #warnedLine} was set. */
  public long warnedIn;

  /** How often this attempt has walked its stack to find a line. */
  public int walks;

  private final Txn tx;
  private final Crossings crossings;
  private final MonitorWatch watch;

  /** The open sections come first, and the rest are kept for reuse. */
  private final List<Section> sections = new ArrayList<>();

  private int openSections;
  private @Nullable Kept kept;
  private boolean foundShared;

  private Attendant(Txn tx) {
    this.tx = tx;
    this.crossings = new Crossings(tx);
    this.watch = new MonitorWatch(tx);
  }

  public static Attendant of(Txn tx) {
    if (tx.escort instanceof Attendant attendant) {
      return attendant;
    }
    Outside.reserveStack(); // for the classes that this initializes
    Attendant attendant = new Attendant(tx);
    tx.escort = attendant;
    return attendant;
  }

  // Calls

  /** Notes that the program has called a library. Returns what {@link #leave} takes. */
  public int enterLibrary() {
    return crossings.enterLibrary();
  }

  @Override
  public int enterOwn() {
    return crossings.enterOwn();
  }

  /** Notes that the running library has synchronized, in an attempt that is now irrevocable. */
  public void stay() {
    crossings.stay();
  }

  /** Hears of an argument of the call into a library that is about to end. */
  public void passed(@Nullable Object argument) {
    if (argument == null) {
      return;
    }
    if (kept != null && kept.hasHandle(argument)) {
      crossings.stay(); // An earlier call may have left it locked for this one.
    }
    if (crossings.stays()) {
      kept().addArgument(argument);
    }
  }

  @Override
  public void leave(int crossing) {
    if (crossings.stays()) {
      keepWrites();
    }
    crossings.leave(crossing);
  }

  private void keepWrites() {
    Kept all = kept();
    crossings.forEachWrite((base, address, old) -> all.addWritten(base));
  }

  private Kept kept() {
    if (kept == null) {
      kept = new Kept(tx);
    }
    return kept;
  }

  // Monitors

  /** Precedes a {@code monitorenter}, in a library's code or not. */
  public void beforeTaking(Object monitor, boolean inLibraryCode) {
    if (openSections == sections.size()) {
      sections.add(new Section());
    }
    Section section = sections.get(openSections++);
    section.monitor = monitor;
    section.isLibrarys = inLibraryCode && tx.inLibrary;
    section.isTaken = false;
  }

  /** Follows it. A loop at the start of the section comes here in each turn. */
  public void afterTaking() {
    Section section = innermost();
    if (section != null && section.monitor != null && !section.isTaken) {
      section.undoStart = tx.undo.size();
      section.redoStart = tx.redo.size();
      if (section.isLibrarys) {
        section.firstSpan = crossings.cutSpan();
        section.heldBack = crossings.heldBack();
      } else {
        watch.afterTaking(section.monitor);
      }
      section.isTaken = true;
    }
  }

  /** Tells whether a library has written shared words under the monitor that it is to release. */
  public boolean hasWrittenInSection() {
    Section section = innermost();
    if (section == null || !section.isTaken || !section.isLibrarys) {
      return false;
    }
    foundShared = false;
    crossings.forEachWrite(
        section.firstSpan,
        (base, address, old) ->
            foundShared = foundShared || tx.fresh.birthOf(base) == FreshObjects.SHARED);
    return foundShared || crossings.heldBack() > section.heldBack;
  }

  /** Precedes a {@code monitorexit}. It throws nothing of its own. */
  public void beforeReleasing(boolean isThrowing) {
    Section section = innermost();
    if (section == null) {
      return;
    }
    Object monitor = section.monitor;
    section.monitor = null;
    openSections--;
    if (monitor == null || !section.isTaken) {
      return;
    }
    if (!section.isLibrarys) {
      watch.beforeReleasing(monitor, section.undoStart, section.redoStart);
    } else if (isThrowing && tx.effects() == null) {
      tx.writes.revertEarly(section.undoStart);
    }
  }

  private @Nullable Section innermost() {
    return openSections == 0 ? null : sections.get(openSections - 1);
  }

  // The logs

  @Override
  public boolean holdsPositions() {
    return crossings.areOpen() || openSections > 0;
  }

  @Override
  public boolean isInCall() {
    return crossings.areOpen();
  }

  @Override
  public int beforeCompaction() {
    watch.beforeCompaction();
    Section section = innermost();
    return Math.max(
        crossings.newestStart(), section != null && section.isTaken ? section.undoStart : 0);
  }

  @Override
  public void beforeExchange(int from) {
    watch.compareAll(); // while its positions in the log still hold
    if (kept != null) {
      kept.spare(from);
    }
    watch.beforeExchange(from);
  }

  @Override
  public void afterExchange() {
    watch.afterExchange();
  }

  @Override
  public void inserted(int entry, int count) {
    crossings.inserted(entry, count);
  }

  @Override
  public @Nullable Object monitorAtStake() {
    return watch.firstMonitor();
  }

  @Override
  public void beforeWriteBack(boolean hasReadLog) {
    watch.beforeWriteBack(hasReadLog);
  }

  @Override
  public void afterWriteBack() {
    watch.afterWriteBack();
  }

  @Override
  public void endAttempt() {
    kept = null;
    walks = 0;
    openSections = 0;
    watch.endAttempt();
  }
}
