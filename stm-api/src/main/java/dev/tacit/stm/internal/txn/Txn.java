package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.explicit.AbortedError;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.logs.Effects;
import dev.tacit.stm.internal.logs.Escort;
import dev.tacit.stm.internal.logs.FreshObjects;
import dev.tacit.stm.internal.logs.KeyLog;
import dev.tacit.stm.internal.logs.RedoLog;
import dev.tacit.stm.internal.logs.UndoLog;
import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.setup.Rehearsal;
import dev.tacit.stm.internal.snapshots.Past;
import dev.tacit.stm.internal.turns.Calm;
import dev.tacit.stm.internal.turns.Gate;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
import dev.tacit.stm.internal.waiting.Topics;
import dev.tacit.stm.internal.waiting.WaitList;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.stm.toolkit.VersionTable;
import org.jspecify.annotations.Nullable;

/**
 * One thread's transaction, reused from one to the next. This class has its state and its life
 * cycle; {@link Way} names the states, and {@link Barriers} has the reads and writes. Every block,
 * outermost or nested, on every engine, is this loop:
 *
 * <pre>{@code
 * Txn txn = Txn.acquire();
 * while (true) {
 *   txn.begin(site, monitor, isTwin);
 *   try { result = body(txn); } catch (Throwable t) { txn.recover(t); continue; }
 *   if (txn.commit()) return result;
 * }
 * }</pre>
 *
 * Only the outermost block ever loops: in a nested one {@link #recover} always throws. Code that
 * runs outside the transaction while it is {@linkplain Absence suspended} gets a child. Only the
 * owning thread touches these fields, unless they say otherwise.
 */
public final class Txn {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace and no state.
  static final AbortedError ABORTED = new AbortedError();

  static {
    Rehearsal.run();
  }

  public final KeyLog reads = new KeyLog();
  public final RedoLog redo = new RedoLog();
  public UndoLog undo = new UndoLog();
  public FreshObjects fresh = new FreshObjects();
  public final Writes writes = new Writes(this);
  public final Absence absence;
  public final Polls polls;
  public final Protocol protocol;
  public final Snapshot snapshot;

  /** The old values, while the attempt reads the past. */
  public @Nullable Past past;

  /** Set by a rival that has waited for long enough. */
  public boolean asked;

  /** Whether the innermost code on the stack, apart from the JDK's, is a library's. */
  public boolean inLibrary;

  /** Set by the agent when this first meets a library or a monitor. */
  public @Nullable Escort escort;

  /** What a logged attempt has read, in brief. */
  final Topics topics = new Topics();

  /** The highest word of a {@link VersionTable} that a quick read may log without validating. */
  long newestQuiet;

  final Domain domain;
  final Gate gate;
  final Governor governor;
  final WaitList waiters;
  final EngineLink link;
  final CalmReads calm;
  final Admission admission;
  final Nesting nesting = new Nesting(this);
  final Sleep sleep = new Sleep(this);
  final Upkeep upkeep;

  /** The suspended transaction whose outside code started this one, if any. */
  final @Nullable Txn parent;

  @Nullable Txn child;

  /** The number of open blocks; zero between attempts. */
  int depth;

  /** Rivals peek at this. */
  int way;

  long turn = Turn.NONE;

  /** The turn, while a logged read need check nothing else; otherwise {@link Turn#NONE}. */
  long guard = Turn.NONE;

  /** The calm, while a logged read need check nothing else; otherwise {@link Calm#NONE}. */
  long calmGuard = Calm.NONE;

  /** Why the attempt is aborted, or null while it lives. */
  @Nullable AbortCause doom;

  @Nullable Hooks hooks;

  /** What the outermost caller gets in place of another attempt. */
  private @Nullable Throwable failure;

  private final Effects effects = new Effects();
  private final WakeUps wakeUps = new WakeUps(this, effects);

  /** Whether any rare state, here or in a part, may need resetting. */
  private boolean hasHistory;

  /** Whether the attempt was aborted only to be run in another way. */
  private boolean restarting;

  /** Whether a manual attempt was dropped, so that the next manual one continues its history. */
  private boolean awaitsRestart;

  private long dropped;

  Txn(Domain domain, @Nullable Txn parent, boolean borrowed) {
    this.domain = domain;
    this.gate = domain.gate;
    this.governor = domain.governor;
    this.waiters = domain.waiters;
    this.parent = parent;
    this.upkeep = new Upkeep(this, borrowed);
    this.admission = new Admission(this);
    this.absence = new Absence(this);
    this.polls = new Polls(this);
    this.link = new EngineLink(this);
    this.protocol = link.protocol;
    this.calm = new CalmReads(this);
    this.snapshot = new Snapshot(this);
  }

  /** Returns the transaction that a block on this thread starts or joins. */
  public static Txn acquire() {
    return Threads.acquire();
  }

  /** Returns the transaction that the caller runs in, if any. */
  public static @Nullable Txn running() {
    return Threads.running();
  }

  /**
   * Opens a block, and tells whether its code may use plain loads.
   *
   * @param site its name in diagnostics
   * @param monitor the monitor that its method holds, which is let go during a retry
   * @param isTwin whether its body is generated code, which says when it may block or loop
   */
  public boolean begin(String site, @Nullable Object monitor, boolean isTwin) {
    StackReserve.reserve();
    if (depth != 0) {
      checkAlive();
      nesting.enter();
      return Way.loadsPlainly(way) && parent == null && !nesting.isReadOnly();
    }

    if (isTwin && monitor == null && !hasHistory && parent == null && admission.tryQuickly(this)) {
      depth = 1;
      return true;
    }
    beginAttempt(site, monitor, isTwin);
    depth = 1;
    return Way.loadsPlainly(way) && parent == null;
  }

  void beginAttempt(String site, @Nullable Object monitor, boolean isTwin) {
    if (awaitsRestart) {
      forgetHistory(); // The owner of a manual attempt did not start again.
      makeHistory();
    }
    if (monitor != null) {
      makeHistory();
      sleep.monitor = monitor;
    }
    try {
      if (domain.diagnostics != null || domain.options.nonblocking()) {
        StackReserve.reserveForLinking(); // Many of the ways in which these end are rare.
      }
      admission.admit(isTwin);
      if (Way.writesInPlace(way)) {
        snapshot.serve(false);
      }
      link.begin(site);
    } catch (Throwable thrown) {
      link.end();
      admission.leave();
      endAttempt();
      endTransaction();
      throw thrown;
    }
  }

  /** Moves the attempt to another way of running. */
  void moveTo(int newWay, long newTurn) {
    way = newWay;
    turn = newTurn;
    setShortcuts();
  }

  /** Opens the barriers' fast paths, or closes them so that each access stops by the runtime. */
  void setShortcuts() {
    boolean open = doom == null && !polls.isWatching();
    calmGuard = open ? calm.current : Calm.NONE;
    guard = open && way == Way.LOGGED && calm.current == Calm.NONE ? turn : Turn.NONE;
    undo.setOpen(open && way != Way.READING && !snapshot.keeper.isKeeping());
    if (!open) {
      fresh.exempt = null;
    }
  }

  /** Closes a block whose body returned. Returns false if it must run again. */
  public boolean commit() {
    if (depth == 1 && way == Way.ALONE && isUneventful()) {
      depth = 0; // From here on, a stop must undo nothing.
      gate.release(turn, governor.prefersEngine());
      turn = Turn.NONE;
      Step.LEFT_TURN.reach();
      long words = clearLogs();
      upkeep.committed(words);
      upkeep.endTransaction();
      return true;
    }
    if (depth > 1) {
      nesting.commit();
      return true;
    }
    try {
      checkAlive();
      if (way != Way.FINAL && mayLinkInCommit()) {
        StackReserve.reserveForLinking();
      }
      if (way == Way.LOGGED || way == Way.BUFFERED) {
        writes.publish();
      }
    } catch (Throwable thrown) {
      recover(thrown);
      return false;
    }
    depth = 0;
    if (redo.size() > 0 && (way == Way.ALONE || way == Way.EXCLUSIVE)) {
      writes.publishVolatiles();
    }
    Hooks due = hooks;
    long laterWaiters = waiters.isEmpty() || !wakeUps.mayBeDue() ? 0 : waiters.nextTicket();
    link.committed();
    link.end();
    admission.leave();
    Step.LEFT_TURN.reach();
    try {
      if (laterWaiters != 0) {
        wakeUps.afterCommit(laterWaiters);
      }
    } finally {
      upkeep.committed(endAttempt()); // No later rollback may find these logs.
      endTransaction();
    }
    if (due != null) {
      due.run();
    }
    return true;
  }

  /**
   * Tells whether a commit has nothing to publish, nobody to tell and nothing to reset. With
   * diagnostics on, an attempt runs alone only for its history.
   */
  private boolean isUneventful() {
    return !hasHistory && redo.isClear() && waiters.isEmpty();
  }

  /**
   * Tells whether a commit may run code for the first time. An irrevocable attempt has made room
   * for that.
   */
  private boolean mayLinkInCommit() {
    return (escort != null && hasHistory) || (!waiters.isEmpty() && wakeUps.mayBeDue());
  }

  /** Closes a block whose body threw. Returns if it must run again, and throws if not. */
  public void recover(Throwable thrown) {
    absence.comeBack();
    noticeStop(thrown);
    if (depth > 1) {
      nesting.undo();
      checkAlive();
      throw Txn.<RuntimeException>sneak(thrown);
    }
    if (validate()) {
      abort(AbortCause.EXCEPTION);
    }
    if (rollBack()) {
      throw Txn.<RuntimeException>sneak(thrown);
    }
  }

  /** Opens an outermost block whose loop is its owner's. */
  public void beginManual() {
    awaitsRestart = false;
    begin(Diagnostics.EXPLICIT_SITE, null, false);
  }

  /** Closes a manual block, and tells whether it committed. */
  public boolean endManual(boolean tryToCommit) {
    if (!tryToCommit) {
      abort(AbortCause.EXCEPTION);
    }
    boolean over = tryToCommit ? commit() : rollBack();
    if (!over) {
      awaitsRestart = true;
    }
    return over && tryToCommit;
  }

  /** Undoes the attempt, and waits if it retried. Returns whether the transaction is over. */
  private boolean rollBack() {
    AbortCause cause = doom == null ? AbortCause.EXCEPTION : doom;
    Throwable replacement = failure;
    boolean over = cause == AbortCause.EXCEPTION;
    boolean lacksKeys = cause == AbortCause.RETRY && way != Way.LOGGED && !Way.isFirm(way);
    // An attempt that has shown nothing to other code and lost to nobody might never have run.
    boolean unseen = (restarting || lacksKeys) && !over && !admission.isObserved();
    Hooks due = unseen ? null : hooks;
    try {
      undoAttempt(cause, lacksKeys, unseen);
      if (due != null) {
        due.runAfterRollback(absence, over);
      }
      if (cause == AbortCause.RETRY && !lacksKeys) {
        sleep.await();
      }
    } catch (Throwable thrown) {
      over = true;
      throw thrown;
    } finally {
      if (over) {
        endTransaction();
      }
    }
    if (replacement != null) {
      throw Txn.<RuntimeException>sneak(replacement);
    }
    return over;
  }

  private void undoAttempt(AbortCause cause, boolean lacksKeys, boolean unseen) {
    try {
      depth = 0;
      makeHistory();
      if (Way.writesInPlace(way)) {
        writes.revert(0, 0);
      }
      if (cause == AbortCause.RETRY) {
        admission.retried(lacksKeys);
        if (!lacksKeys) {
          sleep.prepare();
        }
      } else if (!restarting) {
        admission.lost(cause);
      }
      if (effects.hasUnknownWrites()) {
        waiters.wakeAll(Long.MAX_VALUE);
      }
      link.aborted(cause, !unseen);
    } finally {
      link.end();
      admission.leave();
      endAttempt();
      dropped++;
    }
    upkeep.tick();
  }

  /** Returns the number of words that were written in place, taking a new object for one. */
  private long clearLogs() {
    way = Way.IDLE;
    if (undo.isClear() && fresh.isClear()) {
      return 0;
    }
    long words = undo.size() + fresh.nextBirth();
    undo.clear();
    fresh.clear();
    return words;
  }

  private long endAttempt() {
    redo.clear();
    long words = clearLogs();
    if (hasHistory) {
      doom = null;
      failure = null;
      hooks = null;
      asked = false;
      restarting = false;
      effects.clear();
      if (escort != null) {
        escort.endAttempt();
      }
      nesting.reset();
      snapshot.endAttempt();
      absence.endAttempt();
      polls.endAttempt();
      sleep.endAttempt();
      admission.endAttempt();
      setShortcuts();
    }
    return words;
  }

  private void endTransaction() {
    if (hasHistory) {
      forgetHistory();
    }
    upkeep.endTransaction();
  }

  /** Notes that the transaction has done something that its end must clear up. */
  public void makeHistory() {
    hasHistory = true;
  }

  private void forgetHistory() {
    hasHistory = false;
    awaitsRestart = false;
    polls.reset();
    sleep.reset();
    admission.reset();
  }

  /**
   * Clears up after {@code Thread.stop}, which may have struck anywhere in a block's loop. It gives
   * up all that others could wait for, and the thread's next transaction starts from a new state.
   *
   * @param outerDepth the number of blocks that were open around that one
   */
  public void stopped(Throwable death, int outerDepth) {
    if (outerDepth > 0) {
      depth = outerDepth;
      noticeStop(death);
      return;
    }
    absence.comeBack();
    if (depth > 0 && Way.writesInPlace(way)) {
      undo.revert(0, fresh, 0);
    }
    snapshot.endAttempt();
    link.abandon();
    admission.abandon();
    sleep.reset();
    waiters.wakeAll(Long.MAX_VALUE);
    Threads.discard(this);
  }

  /** A stop may have left the logs half changed, so it ends the whole transaction. */
  @SuppressWarnings("removal") // JDK 17 has it.
  private void noticeStop(Throwable thrown) {
    if (thrown instanceof ThreadDeath) {
      abort(AbortCause.EXCEPTION);
      doom = AbortCause.EXCEPTION;
      failure = thrown;
    }
  }

  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  private static <X extends Throwable> Error sneak(Throwable thrown) throws X {
    throw (X) thrown;
  }

  // Aborts

  /** Aborts the attempt for good: whatever its code does next, it cannot commit. */
  AbortedError abort(AbortCause cause) {
    if (doom == null) {
      doom = cause;
    }
    makeHistory();
    setShortcuts();
    return ABORTED;
  }

  /** Aborts an attempt that cannot go on in its turn. Not even {@link #cancelRetry} revives it. */
  AbortedError loseTurn() {
    if (doom == AbortCause.RETRY) {
      doom = null;
    }
    return abort(AbortCause.TURN);
  }

  /** Aborts an attempt that has lost to nobody, but must run in another way. */
  AbortedError restart() {
    restarting = doom == null;
    return loseTurn();
  }

  /** Rolls the whole transaction back, past any handler, and then throws this to its caller. */
  public Error fail(RuntimeException exception) {
    if (validate()) {
      failure = exception;
    }
    return abort(AbortCause.EXCEPTION);
  }

  public void checkAlive() {
    if (doom != null) {
      throw ABORTED;
    }
  }

  void checkTurn() {
    if (!Way.loadsPlainly(way) && gate.turn() != turn && way != Way.SNAPSHOT) {
      throw abort(AbortCause.TURN);
    }
  }

  /**
   * Aborts the attempt unless all that it read still stands. That also exposes an attempt that has
   * read an object which another transaction handed to plain code.
   */
  void checkCurrent() {
    if (way == Way.LOGGED) {
      link.validate();
    }
    checkTurn();
  }

  /** Tells whether the attempt's view is still consistent. If not, the attempt is aborted. */
  public boolean validate() {
    return doom == null && isCurrent();
  }

  /** Acts as {@link #validate}, for an attempt that may have retried. */
  boolean isCurrent() {
    try {
      checkCurrent();
      return true;
    } catch (AbortedError | OutOfMemoryError stale) { // A rollback asks this, and must go on.
      abort(AbortCause.CONFLICT);
      return false;
    }
  }

  /** Guards the entry of a user's exception handler, which must never run for an abort. */
  public void caught(Throwable thrown) {
    absence.comeBack();
    noticeStop(thrown);
    checkAlive();
    if (thrown.getClass().getClassLoader() == null) {
      Barriers.adopt(this, thrown); // The JVM and directly called code make these unseen.
    }
  }

  /** Notes that the attempt did something after which a loop may go differently. */
  public void noteEffect() {
    checkAlive();
    polls.onEffect();
  }

  // What the API asks for

  /** Retries, unless the transaction has already waited for that long. */
  public void retry(long limitNanos) {
    checkAlive();
    if (nesting.isReadOnly()) {
      throw new IllegalStateException(
          "Cannot retry in a snapshot, since what it reads never changes. Wait in Stm.atomic or an"
              + " @Atomic method instead");
    }
    if (way == Way.FINAL || (Way.isFirm(way) && !admission.isHolder())) {
      throw new IllegalStateException(
          "Cannot retry in an irrevocable transaction, since nothing else can run to wake it."
              + " Retry before Stm.irrevocable and before any call that cannot be undone");
    }
    if (sleep.isDue(limitNanos)) {
      // An overflow in the rollback would skip its hooks.
      StackReserve.reserveForLinking();
      wakeUps.rehearse();
      throw abort(AbortCause.RETRY);
    }
  }

  /** Revives an attempt whose first alternative retried. Returns false if it did not retry. */
  public boolean cancelRetry() {
    if (doom != AbortCause.RETRY) {
      return false;
    }
    doom = null;
    setShortcuts();
    return true;
  }

  public Hooks hooks() {
    if (hooks == null) {
      makeHistory();
      hooks = new Hooks();
    }
    return hooks;
  }

  /** Makes this attempt the last, or aborts it so that the next one can be. */
  public Effects becomeIrrevocable() {
    noteEffect();
    if (past != null) {
      snapshot.checkOpaque("code that cannot be undone");
    }
    if (way != Way.FINAL) {
      StackReserve.reserveForLinking();
      becomeFirm();
      nesting.storeHeldBackWrites(true);
      moveTo(Way.FINAL, turn);
      link.becameIrrevocable();
      if (hooks != null) {
        hooks.makeReports(absence); // They come before whatever plain code logs from now on.
      }
    }
    return effects;
  }

  /** Returns what an irrevocable attempt has done, or null if the attempt is revocable. */
  public @Nullable Effects effects() {
    return way == Way.FINAL ? effects : null;
  }

  /** Moves to {@link Way#EXCLUSIVE}, or aborts so that the next attempt has a turn of its own. */
  void becomeFirm() {
    checkAlive();
    if (Way.isFirm(way)) {
      return;
    }
    StackReserve.reserveForLinking();
    makeHistory();
    if (redo.size() > 0 && !Way.loadsPlainly(way) && escort != null && escort.isInCall()) {
      throw admission.restartInPlace(); // Only the undo log tells whose each write is.
    }
    if (!Way.loadsPlainly(way)) {
      writes.beforeWriteBack();
    }
    admission.holdTurn();
    try {
      if (way == Way.LOGGED) {
        link.leaveEngine();
      }
      nesting.storeHeldBackWrites(false);
    } catch (OutOfMemoryError full) {
      abort(AbortCause.EXCEPTION); // The engine has let it go, so it cannot go on as it was.
      failure = full;
      throw full;
    }
    moveTo(Way.EXCLUSIVE, turn);
    writes.afterWriteBack();
  }

  public void nameAfter(Object body) {
    if (depth == 1) {
      link.nameAfter(body);
    }
  }

  /** Returns a number that changes when an attempt ends. */
  public long attempt() {
    return upkeep.commits() + dropped;
  }

  /** Tells whether that attempt is running, on this thread. */
  public boolean isRunning(long attempt) {
    return upkeep.threadId == CurrentThread.id() && depth > 0 && attempt() == attempt;
  }

  /** Fails unless that attempt is running, on this thread. */
  public void checkRunning(long attempt) {
    if (!isRunning(attempt)) {
      throw new IllegalStateException(
          "This transaction has ended, or belongs to another thread. Use it only on the thread"
              + " that began it, until it commits or aborts");
    }
  }

  /** Returns the number of open blocks. */
  public int depth() {
    return depth;
  }
}
