package dev.tacit.verification.stage;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.txn.Txn;
import dev.tacit.stm.toolkit.Step;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** A thread of a {@link Stage}. It is frozen except during a call of one of these methods. */
public final class Actor {
  /** A thread that reaches a wait this often in a row, while nothing else moves, is blocked. */
  private static final int BLOCKED = 20;

  private static final int SILENCE_SECONDS = 60;

  private final Thread thread;
  private final int stepLimit;
  private final Semaphore go = new Semaphore(0);
  private final Semaphore stopped = new Semaphore(0);

  // The two semaphores order all accesses to these.
  private Predicate<Step> stop;
  private int steps;
  private Step position;
  private boolean started;
  private boolean done;
  private boolean dismissed;
  private Error injected;
  private Throwable failure;
  private Txn txn;

  Actor(String name, Domain domain, int stepLimit, Runnable script) {
    this.stepLimit = stepLimit;
    thread = new Thread(() -> perform(domain, script), name);
    thread.setDaemon(true);
  }

  /** Tells whether a thread at this step needs another to move. */
  public static boolean isWait(Step step) {
    return step == Step.SLEEP || step == Step.AWAIT_STORES || step == Step.AWAIT_TURN;
  }

  /** Runs up to a step that the test accepts, or to the end. Rethrows what the script throws. */
  public void runUntil(Predicate<Step> test) {
    if (done) {
      return;
    }
    stop = test;
    steps = 0;
    resume();
    if (failure != null) {
      throw new AssertionError(thread.getName() + " failed: " + failure, failure);
    }
    if (steps > stepLimit) {
      throw new AssertionError(this + " gets nowhere on its own");
    }
  }

  /** Runs up to the next such step, which must come before any wait. */
  public Actor runTo(Step step) {
    runUntil(reached -> reached == step || isWait(reached));
    if (done || position != step) {
      throw new AssertionError(this + " did not reach " + step);
    }
    return this;
  }

  /** Runs up to its next {@link Stage#halt}, which must come before any wait. */
  public Actor runToHalt() {
    runUntil(step -> Stage.HALTING.get() || isWait(step));
    if (done || isWait(position)) {
      throw new AssertionError(this + " did not halt");
    }
    return this;
  }

  /** Makes its running attempt look to rivals as if it had had its turn for ages. */
  public void outstay() {
    if (started) {
      Backstage.outstay(txn);
    }
  }

  /** Takes this many steps, or fewer if it ends or must wait. Tells whether it took them all. */
  public boolean advance(int count) {
    if (count > 0) {
      runUntil(step -> steps == count || isWait(step));
    }
    return !done && (count == 0 || !isWait(position));
  }

  /** Runs to the end if that needs no other thread. Tells whether it got there. */
  public boolean tryFinish() {
    int[] waits = {0};
    runUntil(step -> isWait(step) && ++waits[0] == BLOCKED);
    return done;
  }

  /** Runs to the end, which must need no other thread. */
  public void finish() {
    if (!tryFinish()) {
      throw new AssertionError(this + " is blocked");
    }
  }

  /** Has the step at which it stands throw this, once. */
  public void failWith(Error error) {
    injected = error;
  }

  public void interrupt() {
    thread.interrupt();
  }

  public boolean isDone() {
    return done;
  }

  /** Returns the step at which it stands. */
  public Step position() {
    return position;
  }

  /** Unwinds a thread that a test has left frozen. */
  void dismiss() {
    if (started && !done && !dismissed) {
      dismissed = true;
      resume();
    }
  }

  private void resume() {
    if (started) {
      go.release();
    } else {
      started = true;
      thread.start();
    }
    try {
      if (!stopped.tryAcquire(SILENCE_SECONDS, TimeUnit.SECONDS)) {
        dismissed = true;
        AssertionError error = new AssertionError(this + " is in a wait that has no Step");
        error.setStackTrace(thread.getStackTrace());
        throw error;
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void perform(Domain domain, Runnable script) {
    Stage.OBSERVER.set(this::reach);
    try {
      Threads.bind(domain);
      txn = Txn.acquire();
      script.run();
    } catch (Throwable thrown) {
      failure = thrown;
    } finally {
      done = true;
      stopped.release();
    }
  }

  private void reach(Step step) {
    position = step;
    if (!dismissed && (++steps > stepLimit || stop.test(step))) {
      stopped.release();
      go.acquireUninterruptibly();
    }
    if (dismissed) {
      throw new IllegalStateException("The test is over");
    }
    Error error = injected;
    if (error != null) {
      injected = null;
      throw error;
    }
    if (isWait(step)) {
      LockSupport.unpark(thread); // The park that follows returns at once, to this step.
    }
  }

  @Override
  public String toString() {
    return thread.getName() + (done ? " at its end" : " at " + position);
  }
}
