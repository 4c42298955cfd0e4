package dev.tacit.stm.internal.txn;

import dev.tacit.stm.AbortCause;
import dev.tacit.stm.internal.diagnostics.CommitCount;
import dev.tacit.stm.internal.diagnostics.Diagnostics;
import dev.tacit.stm.internal.platform.CurrentThread;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Governor;
import dev.tacit.stm.internal.turns.Turn;
import org.jspecify.annotations.Nullable;

/**
 * One thread's transaction, reused from one to the next. Every block, outermost or nested, on every
 * engine, is this loop:
 *
 * <pre>{@code
 * Txn txn = Txn.acquire();
 * while (true) {
 *   txn.begin(site, monitor);
 *   try { result = body(txn); } catch (Throwable t) { txn.recover(t); continue; }
 *   if (txn.commit()) return result;
 * }
 * }</pre>
 *
 * Only the outermost block ever loops: in a nested one {@link #recover} always throws. Code that
 * runs outside the transaction while it is {@linkplain #suspend suspended} gets a child.
 */
public final class Txn extends Sandbox implements Turn.Holder {
  private static final int POLL_INTERVAL = 1024;

  final Admission admission = new Admission(this);
  final CommitCount commits;

  /** Whether this goes back to a pool after each transaction, as it does on virtual threads. */
  final boolean borrowed;

  long threadId;
  @Nullable Txn child;

  private final Sleep sleep = new Sleep(this);
  private long dropped;
  private int explicitReads;

  /** Whether a manual attempt was dropped, so that the next manual one continues its history. */
  private boolean awaitsRestart;

  private boolean irrevocable;
  private boolean irrevocableByRequest;

  Txn(Domain domain, @Nullable Txn parent, boolean borrowed) {
    super(domain, parent);
    this.borrowed = borrowed;
    this.commits = domain.tally.newCount(borrowed || parent != null);
    this.eventful = commits.isDeferred();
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
   * Opens a block.
   *
   * @param site its name in diagnostics
   * @param monitor the monitor that its method holds, which is let go during a retry
   */
  public void begin(String site, @Nullable Object monitor) {
    StackReserve.reserve();
    if (depth != 0) {
      checkAlive();
      enterBlock();
    } else if (mode == SOLO && monitor == null && turn.isLive()) {
      depth = 1;
    } else {
      beginAttempt(site, monitor);
    }
  }

  private void beginAttempt(String site, @Nullable Object monitor) {
    if (awaitsRestart) {
      forgetHistory(); // The owner of a manual attempt did not start again.
    }
    Turn admitted = admission.admit(monitor);
    if (turn != admitted) {
      turn = admitted;
    }
    mode =
        switch (admitted.kind) {
          case OPEN, PRIORITY -> LOGGED;
          case SOLO -> SOLO;
          case EXCLUSIVE -> IN_PLACE;
        };
    if (monitor != null) {
      eventful = true;
      sleep.monitor = monitor;
    }
    link.begin(site);
    route();
    depth = 1;
  }

  /** Closes a block whose body returned. Returns false if it must run again. */
  public boolean commit() {
    if (depth > 1) {
      commitNested();
      return true;
    }
    if (mode != SOLO || eventful) {
      return commitAttempt();
    }
    if (writes.size() > 0) {
      if (!turn.writeBack(writes)) {
        return commitAttempt();
      }
      domain.waiters.wake(writes, protocol);
      clearSoloWrites();
    }
    fresh.clear();
    depth = 0;
    countCommit();
    return true;
  }

  private void commitNested() {
    try {
      checkAlive();
      prepareMerge();
    } catch (Throwable thrown) {
      undoBlock();
      throw thrown;
    }
    mergeBlock();
  }

  private boolean commitAttempt() {
    try {
      checkAlive();
      publish();
    } catch (Throwable thrown) {
      recover(thrown);
      return false;
    }
    Hooks due = hooks;
    wakeWaiters();
    link.committed();
    endAttempt();
    countCommit();
    endTransaction();
    if (due != null) {
      due.run();
    }
    return true;
  }

  private void publish() {
    if (mode == LOGGED) {
      link.commit();
    } else if (mode == SOLO && writes.size() > 0 && !turn.writeBack(writes)) {
      throw abort(AbortCause.TURN);
    }
  }

  private void wakeWaiters() {
    if (irrevocable) {
      domain.waiters.wakeAll(); // An opaque call may have written anything.
    } else {
      domain.waiters.wake(writes, protocol);
    }
  }

  private void countCommit() {
    if ((commits.increment() & (Governor.BATCH - 1)) == 0 || watch != null) {
      admission.report();
    }
  }

  /** Closes a block whose body threw. Returns if it must run again, and throws if not. */
  public void recover(Throwable thrown) {
    if (depth > 1) {
      undoBlock();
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
    begin(Diagnostics.EXPLICIT_SITE, null);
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
    RuntimeException replacement = failure;
    Hooks due = hooks;
    boolean over = cause == AbortCause.EXCEPTION;
    try {
      undoAttempt(cause);
      if (due != null) {
        runRollbackHooks(due);
      }
      if (cause == AbortCause.RETRY) {
        watch = null;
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
      throw replacement;
    }
    return over;
  }

  private void undoAttempt(AbortCause cause) {
    try {
      undoInPlaceWrites();
      if (cause == AbortCause.RETRY) {
        sleep.prepare();
      } else if (irrevocable) {
        domain.waiters.wakeAll();
      }
      link.aborted(cause);
      admission.lost(cause);
    } finally {
      endAttempt();
      dropped++;
      mode = LOGGED; // The next attempt goes through admission.
    }
    admission.report();
  }

  private void runRollbackHooks(Hooks due) {
    due.undoFrom(0);
    suspend();
    try {
      due.run();
    } finally {
      resume();
    }
  }

  private void endAttempt() {
    link.end();
    depth = 0;
    reads.clear();
    writes.clear();
    fresh.clear();
    if (eventful) {
      doom = null;
      failure = null;
      hooks = null;
      irrevocable = false;
      irrevocableByRequest = false;
      if (watch != null) {
        watch.endAttempt();
      }
      sleep.endAttempt();
      route();
      admission.leave();
    }
  }

  private void endTransaction() {
    if (!eventful) {
      return;
    }
    forgetHistory();
    eventful = commits.isDeferred();
    commits.flush();
    if (borrowed) {
      Threads.giveBack(this);
    }
  }

  private void forgetHistory() {
    awaitsRestart = false;
    watch = null;
    admission.reset();
    sleep.reset();
  }

  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  private static <X extends Throwable> Error sneak(Throwable thrown) throws X {
    throw (X) thrown;
  }

  /** Retries, unless the transaction has already waited for that long. */
  public void retry(long limitNanos) {
    checkAlive();
    if (irrevocable || (mode == IN_PLACE && turn.holder != this)) {
      throw new IllegalStateException(
          "Cannot retry in an irrevocable transaction, since nothing else can run to wake it."
              + " Retry before Stm.irrevocable and before any call that cannot be undone");
    }
    if (sleep.isDue(limitNanos)) {
      throw abort(AbortCause.RETRY);
    }
  }

  /** Revives an attempt whose first alternative retried. Returns false if it did not retry. */
  public boolean cancelRetry() {
    if (doom != AbortCause.RETRY) {
      return false;
    }
    doom = null;
    route();
    return true;
  }

  public void requestIrrevocable() {
    becomeIrrevocable();
    irrevocableByRequest = true;
  }

  /** Makes this attempt the last, or aborts it so that the next one can be. */
  public void becomeIrrevocable() {
    noteEffect();
    if (!irrevocable) {
      runAlone();
      irrevocable = true;
      link.becameIrrevocable();
    }
  }

  /** Tells whether this attempt will not be run again. */
  public boolean isIrrevocable() {
    return irrevocable;
  }

  /** Tells whether the user asked for that. */
  public boolean isIrrevocableByRequest() {
    return irrevocableByRequest;
  }

  @Override
  void runAlone() {
    checkAlive();
    eventful = true;
    if (mode == IN_PLACE) {
      return;
    }
    StackReserve.reserve();
    admission.takeExclusiveTurn();
    if (mode == LOGGED) {
      link.leaveEngine();
    }
    writes.exchangeWithHeap();
    mode = IN_PLACE;
    route();
  }

  /** Called from long loops, to stop those that are doomed and to notice those that spin. */
  public void poll(boolean stateless) {
    checkAlive();
    checkTurn();
    if (watch == null) {
      eventful = true;
      watch = new SpinWatch(this);
    }
    watch.poll(stateless);
    if (reads.distinctKeys() > domain.budget) {
      runAlone();
    }
  }

  /** Explicit code has no rewritten loops, so its reads poll. */
  public void countExplicitRead() {
    if ((++explicitReads & (POLL_INTERVAL - 1)) == 0) {
      poll(false);
    }
  }

  public void nameAfter(Object body) {
    if (depth == 1) {
      link.nameAfter(body);
    }
  }

  @Override
  public boolean isInAttempt() {
    return depth > 0;
  }

  @Override
  public long attempt() {
    return commits.value() + dropped;
  }

  /** Tells whether that attempt is running, on this thread. */
  public boolean isRunning(long attempt) {
    return threadId == CurrentThread.id() && depth > 0 && attempt() == attempt;
  }

  /** Fails unless that attempt is running, on this thread. */
  public void checkRunning(long attempt) {
    if (!isRunning(attempt)) {
      throw new IllegalStateException(
          "This transaction has ended, or belongs to another thread. Use it only on the thread"
              + " that began it, until it commits or aborts");
    }
  }

  /** Tells whether no nested block is open. */
  public boolean isOutermost() {
    return depth == 1;
  }
}
