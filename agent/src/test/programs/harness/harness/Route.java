package harness;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.txn.Backstage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A way for a transaction to begin, and a move for it to make once its body has run, or at once.
 * Each fails if its attempts do not go the ways that it names. {@link Snapshots} has the routes
 * that may not write.
 */
enum Route {
  ALONE(true, "ALONE"),
  ALONE_AT_ONCE_FINAL(true, "ALONE FINAL"),

  /** The body makes the move, unless it only reads. */
  READING(true, "READING( ALONE)?"),

  BUFFERED(true, "BUFFERED"),

  /** Outside code finds the state as it was, and then the writes come back. */
  HIDDEN(true, "ALONE AWAY ALONE", Watch::lookFromOutside),

  /** A rival undoes the writes, and the body runs again. */
  EVICTED(true, "ALONE AWAY, LOGGED", Route::meetRival),

  ALONE_THEN_EXCLUSIVE(true, "ALONE EXCLUSIVE", Route::outgrowBudget),
  ALONE_THEN_FINAL(true, "ALONE FINAL", Route::becomeIrrevocable),

  /** It moves before the body, whose first write would end the reading. */
  READING_AT_ONCE_FINAL(true, "READING FINAL"),

  BUFFERED_THEN_EXCLUSIVE(true, "BUFFERED EXCLUSIVE", Route::outgrowBudget),
  BUFFERED_THEN_FINAL(true, "BUFFERED FINAL", Route::becomeIrrevocable),

  LOGGED(false, "LOGGED"),
  LOGGED_AT_ONCE_FINAL(false, "LOGGED FINAL"),
  CALM(false, "CALM( LOGGED)?"),

  /** The writes that were held back are stored in place, and may yet be undone. */
  LOGGED_THEN_EXCLUSIVE(false, "LOGGED EXCLUSIVE", Route::outgrowBudget),

  LOGGED_THEN_FINAL(false, "LOGGED FINAL", Route::becomeIrrevocable),

  EXCLUSIVE(false, "EXCLUSIVE"),
  EXCLUSIVE_THEN_FINAL(false, "EXCLUSIVE FINAL", Route::becomeIrrevocable);

  private static final Backstage BACKSTAGE = new Backstage();

  /** Enough words, far enough apart, for reading them to propose a calm. */
  private static final long[] BROWSED = new long[1024];

  private final boolean takesTurns;
  private final String ways;
  private final Consumer<Watch> move;

  Route(boolean takesTurns, String ways) {
    this(takesTurns, ways, watch -> {});
  }

  /** The ways are a regular expression, with a comma between two attempts. */
  Route(boolean takesTurns, String ways, Consumer<Watch> move) {
    this.takesTurns = takesTurns;
    this.ways = ways;
    this.move = move;
  }

  /** Returns those that the options allow. The first makes no move; the second is irrevocable. */
  static List<Route> available() {
    return List.of(values()).stream().filter(r -> r.takesTurns == BACKSTAGE.takesTurns()).toList();
  }

  /**
   * Runs a transaction, during which others must find the state unchanged whenever they may look.
   */
  Object run(Supplier<Object> body, Supplier<String> state) throws Exception {
    Watch watch = new Watch(state);
    boolean isFinalAtOnce = name().endsWith("_AT_ONCE_FINAL");
    prepare();
    try {
      return enter(
          () -> {
            Backstage.plainly(watch::noteAttempt);
            if (isFinalAtOnce) {
              Stm.irrevocable();
            }
            try {
              return body.get();
            } finally {
              Backstage.plainly(watch::noteWay);
              move.accept(watch);
              Backstage.plainly(watch::noteWay);
            }
          });
    } finally {
      watch.check();
      if (!watch.ways().matches(ways)) {
        throw new Failure(this + " went " + watch.ways());
      }
    }
  }

  private Object enter(Stm.Body<Object, Exception> body) throws Exception {
    return beginsAs("BUFFERED") ? Transaction.call(tx -> Stm.atomic(body)) : Stm.atomic(body);
  }

  private boolean beginsAs(String way) {
    return ways.startsWith(way);
  }

  private static void outgrowBudget(Watch watch) {
    BACKSTAGE.outgrowBudget();
  }

  private static void becomeIrrevocable(Watch watch) {
    Stm.irrevocable();
  }

  private static void meetRival(Watch watch) {
    if (Backstage.plainly(watch::startRival)) {
      synchronized (watch) {
        throw new Failure("The attempt was not evicted");
      }
    }
  }

  void prepare() throws ReflectiveOperationException {
    if (takesTurns) {
      BACKSTAGE.leaveEngine(beginsAs("READING"));
    } else if (this == CALM) {
      BACKSTAGE.forgetShortCalms();
      Stm.atomic(Route::browse);
    } else {
      Stm.atomic(() -> BROWSED[0]++); // ends any calm
    }
    if (beginsAs("EXCLUSIVE")) {
      BACKSTAGE.needExclusiveTurn();
    }
  }

  private static long browse() {
    long sum = 0;
    for (int i = 0; i < BROWSED.length; i += BROWSED.length / 8) {
      sum += BROWSED[i];
    }
    return sum;
  }

  /** Tells a route's own complaint from what a case throws. */
  static final class Failure extends AssertionError {
    Failure(String message) {
      super(message);
    }
  }

  /** What others see of one transaction. A rival holds its monitor. */
  static final class Watch {
    private final List<String> attempts = new ArrayList<>();
    private final List<String> seen = new ArrayList<>();
    private final Supplier<String> state;
    private final String initial;
    private FutureTask<String> rival;

    Watch(Supplier<String> state) {
      this.state = state;
      this.initial = state.get();
    }

    boolean noteAttempt() {
      return attempts.add(BACKSTAGE.way());
    }

    /** Returns true if the attempt has moved. */
    boolean noteWay() {
      int last = attempts.size() - 1;
      boolean moved = !attempts.get(last).endsWith(BACKSTAGE.way());
      if (moved) {
        attempts.set(last, attempts.get(last) + " " + BACKSTAGE.way());
      }
      return moved;
    }

    String ways() {
      return String.join(", ", attempts);
    }

    @NonTransactional
    void lookFromOutside() {
      noteWay();
      if (!BACKSTAGE.isFirm()) {
        seen.add(state.get());
      }
    }

    /** Returns true once a rival holds the monitor, unless the attempt cannot be evicted. */
    boolean startRival() {
      if (rival != null || !BACKSTAGE.way().equals("ALONE")) {
        return false;
      }
      Thread victim = Thread.currentThread();
      CountDownLatch holding = new CountDownLatch(1);
      rival = new FutureTask<>(() -> evict(victim, holding));
      new Thread(rival).start();
      while (holding.getCount() > 0) {
        Thread.yield();
      }
      return true;
    }

    private synchronized String evict(Thread victim, CountDownLatch holding) {
      holding.countDown();
      while (victim.getState() != Thread.State.BLOCKED || !BACKSTAGE.way().equals("AWAY")) {
        Thread.yield();
      }
      noteWay();
      Stm.atomic(() -> {});
      return state.get();
    }

    void check() throws Exception {
      if (rival != null) {
        seen.add(rival.get());
      }
      for (String each : seen) {
        if (!each.equals(initial)) {
          throw new Failure("Others saw " + each + "\nin place of " + initial);
        }
      }
    }
  }
}
