package dev.tacit.stm.internal.txn;

import dev.tacit.stm.internal.platform.Warnings;
import java.util.ArrayList;

/** The hooks of one attempt, in order of registration, and the reports that go before them. */
public final class Hooks {
  /** Something to do when the attempt ends. */
  public interface Action {
    void run() throws Throwable;
  }

  private static final class Hook implements Action {
    final Runnable action;
    final boolean onCommit;
    final boolean isEarly;
    boolean undone;

    Hook(Runnable action, boolean onCommit, boolean isEarly) {
      this.isEarly = isEarly;
      this.action = action;
      this.onCommit = onCommit;
    }

    @Override
    public void run() {
      action.run();
    }
  }

  private final ArrayList<Hook> hooks = new ArrayList<>();

  private final ArrayList<Action> reports = new ArrayList<>();

  /** Adds a log line or a metric, which counts if this attempt commits or throws to its caller. */
  public void addReport(Action report) {
    reports.add(report);
  }

  /** Makes the reports so far, since the attempt is the last. The transaction may be running. */
  public void makeReports(Absence absence) {
    if (!reports.isEmpty()) {
      absence.suspend();
      try {
        makeReports();
      } finally {
        absence.resume();
      }
    }
  }

  private void makeReports() {
    for (Action report : reports) {
      runSafely(report);
    }
    reports.clear();
  }

  public void afterCommit(Runnable action) {
    hooks.add(new Hook(action, true, false));
  }

  public void afterRollback(Runnable action) {
    hooks.add(new Hook(action, false, false));
  }

  /**
   * Adds what runs at either end ahead of the reports, such as settling the values that they read.
   */
  public void beforeReports(Runnable action) {
    hooks.add(new Hook(action, true, true));
    hooks.add(new Hook(action, false, true));
  }

  int size() {
    return hooks.size();
  }

  /** Notes that the block which registered the hooks from this one on was undone. */
  void undoFrom(int first) {
    for (int i = first; i < hooks.size(); i++) {
      hooks.get(i).undone = true;
    }
  }

  /**
   * Runs the rollback hooks of an attempt that has ended. The transaction may have more to come.
   */
  void runAfterRollback(Absence absence, boolean isLast) {
    if (!isLast) {
      reports.clear();
    }
    undoFrom(0);
    absence.suspend();
    try {
      run();
    } finally {
      absence.resume();
    }
  }

  /** Runs the commit hooks of the blocks that stand, and the rollback hooks of the others. */
  void run() {
    runDue(true);
    makeReports();
    runDue(false);
  }

  private void runDue(boolean early) {
    for (Hook hook : hooks) {
      if (hook.onCommit != hook.undone && hook.isEarly == early) {
        runSafely(hook);
      }
    }
  }

  @SuppressWarnings("removal") // JDK 17 has it.
  private static void runSafely(Action action) {
    try {
      action.run();
    } catch (ThreadDeath stop) {
      throw stop;
    } catch (Throwable thrown) {
      report(thrown);
    }
  }

  /** Throwing to the caller would tell it, falsely, that the transaction was rolled back. */
  private static void report(Throwable thrown) {
    Thread thread = Thread.currentThread();
    try {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, thrown);
    } catch (Throwable fromHandler) {
      Warnings.warn("a hook threw " + thrown + ", and the handler of that threw " + fromHandler);
    }
  }
}
