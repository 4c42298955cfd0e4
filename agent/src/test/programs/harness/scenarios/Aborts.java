package scenarios;

import static harness.Checks.*;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import harness.Checks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

public class Aborts {
  final Object lock = new Object();
  final List<String> trace = new ArrayList<>();
  int count;
  Object kept;

  @NonTransactional
  private void note(String event) {
    trace.add(event);
  }

  /** Aborts the first attempt, and lets a later one through. */
  private static void abortOnce() {
    Stm.retryFor(Duration.ofMillis(5));
  }

  private synchronized void abortHoldingMonitors() {
    synchronized (lock) {
      try {
        count++;
        abortOnce();
      } finally {
        note("finally");
      }
    }
  }

  @Atomic
  private int recurse(int depth) {
    count++;
    return recurse(depth + 1) + 1;
  }

  private int recursePlainly() {
    count++;
    return recursePlainly() + 1;
  }

  @Atomic
  private void add() {
    count++;
  }

  private int added;

  /**
   * Starts a transaction at each of the last depths that the stack allows. One may overflow although
   * a deeper one did not, if it has a twin to link, so the tally is not on the stack.
   */
  private void addAtEveryDepth() {
    try {
      addAtEveryDepth();
    } catch (StackOverflowError bottom) {
      // That call must have had no effect.
    }
    if (added < 50) {
      add();
      added++;
    }
  }

  public void handlersNeverSeeAnAbort() {
    Stm.atomic(
        () -> {
          try {
            count++;
            abortOnce();
          } catch (Throwable swallowed) {
            note("caught");
          }
        });
    equal(List.of(), trace);
    equal(1, count);
  }

  public void monitorsAreReleasedOnAbort() {
    Stm.atomic(
        () -> {
          Stm.afterRollback(
              () -> note("held " + (Thread.holdsLock(lock) || Thread.holdsLock(this))));
          abortHoldingMonitors();
        });
    equal("held false", trace.get(0));
    equal(1L, trace.stream().filter("finally"::equals).count());
    equal(1, count);
  }

  public void stackOverflowRollsBack() {
    thrown(StackOverflowError.class, () -> recurse(0));
    thrown(StackOverflowError.class, () -> Stm.atomic(this::recursePlainly));
    equal(0, count);
    add();
    equal(1, count);
  }

  public void stackOverflowCanBeCaughtInside() {
    int after =
        Stm.atomic(
            () -> {
              try {
                return recurse(0);
              } catch (StackOverflowError e) {
                return ++count;
              }
            });
    equal(1, after);
  }

  public void aTransactionAtTheEndOfTheStackIsAllOrNothing() {
    add();
    addAtEveryDepth();
    equal(51, count);
    equal(false, Stm.inTransaction());
  }

  public void outOfMemoryRollsBack() {
    thrown(
        OutOfMemoryError.class,
        () ->
            Stm.atomic(
                () -> {
                  count++;
                  List<long[]> hoard = new ArrayList<>();
                  kept = hoard;
                  while (true) {
                    hoard.add(new long[1 << 17]);
                  }
                }));
    equal(0, count);
    equal(null, kept);
    add();
    equal(1, count);
  }

  public void untimedWaitIsAnError() {
    for (Stm.Action<InterruptedException> wait :
        List.<Stm.Action<InterruptedException>>of(lock::wait, () -> lock.wait(0))) {
      Throwable thrown =
          thrown(
              IllegalStateException.class,
              () ->
                  Stm.atomic(
                      () -> {
                        synchronized (lock) {
                          count++;
                          wait.run();
                        }
                      }));
      contains(thrown, "Object.wait()", "Stm.retry()");
    }
    equal(0, count);
    equal(false, Thread.holdsLock(lock));
  }

  private final RuntimeException shared = new RuntimeException();

  public void sharedExceptionThatIsCaughtIsStillUndone() {
    for (int time = 0; time < 2; time++) {
      Checks.thrown(
          IllegalStateException.class,
          () ->
              Stm.atomic(
                  () -> {
                    shared.addSuppressed(new Error());
                    try {
                      throw shared;
                    } catch (RuntimeException caught) {
                      throw new IllegalStateException(caught);
                    }
                  }));
    }
    Checks.equal(0, shared.getSuppressed().length);
  }
}
