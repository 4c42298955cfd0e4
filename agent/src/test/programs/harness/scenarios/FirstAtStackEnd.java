package scenarios;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** Does something for the first time in its JVM at every depth of an overflow, and then again. */
public class FirstAtStackEnd {
  static final AtomicInteger OPAQUE = new AtomicInteger();
  static final Duration MOMENT = Duration.ofNanos(1000);
  static final Throwable[] OVERFLOWS = new Throwable[1000];
  static int overflows;
  static int count;

  static class Late {
    @Atomic
    static void add() {
      count++;
    }
  }

  @Atomic
  static void add() {
    count++;
  }

  @Atomic
  static void within(Runnable work) {
    work.run();
  }

  @Atomic
  static void addOrFail(boolean wanted) {
    count++;
    if (!wanted) {
      throw new IllegalStateException();
    }
  }

  @Atomic
  static synchronized void awaitUnderMonitor() {
    await();
  }

  @Atomic
  static void await() {
    if (count == 0) {
      Stm.retry();
    }
  }

  /** Leaves only the commit of a write, and the waking of any sleeper, for the first time. */
  static Runnable firstWrite(Runnable sleeper) throws InterruptedException {
    Thread thread = new Thread(sleeper);
    thread.start();
    while (thread.isAlive()
        && (Stm.stats().waits() == 0 || thread.getState() == Thread.State.RUNNABLE)) {
      Thread.sleep(1);
    }
    // A lone thread leaves the engine, if it may, after a few milliseconds.
    for (int i = 0; i < 200; i++) {
      try {
        addOrFail(false);
      } catch (IllegalStateException undone) {
        Thread.sleep(1);
      }
    }
    return () -> addOrFail(true);
  }

  @Atomic
  static void waitAndAdd() {
    Stm.retryFor(MOMENT);
    count++;
  }

  static Runnable afterAWait() {
    waitAndAdd();
    count = 0;
    return FirstAtStackEnd::waitAndAdd;
  }

  static void atStackEnd(Runnable work) {
    try {
      atStackEnd(work);
    } catch (StackOverflowError tooDeep) {
      OVERFLOWS[overflows++ % OVERFLOWS.length] = tooDeep;
      work.run();
    }
  }

  /** Lets go of each overflow as it goes, since their traces together would fill the heap. */
  static boolean anyCameOutOfARollback() {
    boolean found = false;
    for (int i = 0; i < Math.min(overflows, OVERFLOWS.length); i++) {
      for (StackTraceElement frame : OVERFLOWS[i].getStackTrace()) {
        found |= frame.getMethodName().equals("undoAttempt");
      }
      OVERFLOWS[i] = null;
    }
    return found;
  }

  public static void main(String[] arguments) throws InterruptedException {
    Stm.Action<RuntimeException> action = () -> count++;
    Runnable first =
        switch (arguments[0]) {
          case "method" -> FirstAtStackEnd::add;
          case "lambda" -> () -> Stm.atomic(action);
          case "class" -> () -> Late.add();
          case "retry" -> afterAWait();
          case "write" -> firstWrite(() -> {});
          case "wake" -> firstWrite(FirstAtStackEnd::await);
          case "notify" -> firstWrite(FirstAtStackEnd::awaitUnderMonitor);
          default -> () -> count += OPAQUE.incrementAndGet() > 0 ? 1 : 0;
        };
    if (arguments[0].equals("opaque")) {
      within(() -> atStackEnd(first));
    } else {
      atStackEnd(first);
    }
    within(first); // The JVM ends only if each sleeper has woken.
    System.out.println(anyCameOutOfARollback() ? "a rollback stopped" : count);
  }
}
