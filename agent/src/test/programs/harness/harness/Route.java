package harness;

import dev.tacit.stm.NonTransactional;
import dev.tacit.stm.Stm;
import dev.tacit.stm.explicit.Transaction;
import dev.tacit.stm.internal.txn.Backstage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * A way for a transaction to begin, and a move for it to make once its body has run. Each fails if
 * the attempt does not go that way.
 */
enum Route {
  ALONE(true, "ALONE"),
  READING(true, "READING"),

  BUFFERED(true, "BUFFERED") {
    @Override
    Object enter(Stm.Body<Object, Exception> body) throws Exception {
      return Transaction.call(tx -> Stm.atomic(body));
    }
  },

  /** Outside code finds the state as it was, and then the writes come back. */
  HIDDEN(true, "ALONE") {
    @Override
    void move(Watch watch) {
      watch.lookFromOutside();
    }
  },

  /** A rival undoes the writes, and the body runs again. */
  EVICTED(true, "ALONE") {
    @Override
    void move(Watch watch) {
      if (Backstage.plainly(watch::startRival)) {
        synchronized (watch) {
          throw new Failure("The attempt was not evicted");
        }
      }
    }
  },

  ALONE_THEN_FINAL(true, "ALONE") {
    @Override
    void move(Watch watch) {
      Stm.irrevocable();
    }
  },

  LOGGED(false, "LOGGED"),
  CALM(false, "CALM"),

  /** The writes that were held back are stored in place, and may yet be undone. */
  LOGGED_THEN_EXCLUSIVE(false, "LOGGED") {
    @Override
    void move(Watch watch) {
      BACKSTAGE.outgrowBudget();
    }
  },

  LOGGED_THEN_FINAL(false, "LOGGED") {
    @Override
    void move(Watch watch) {
      Stm.irrevocable();
    }
  };

  private static final Backstage BACKSTAGE = new Backstage();

  /** Enough words, far enough apart, for reading them to propose a calm. */
  private static final long[] BROWSED = new long[1024];

  private final boolean takesTurns;
  private final String firstWay;

  Route(boolean takesTurns, String firstWay) {
    this.takesTurns = takesTurns;
    this.firstWay = firstWay;
  }

  /** Returns those that the agent's options allow. The first makes no move. */
  static List<Route> available() {
    return List.of(values()).stream().filter(r -> r.takesTurns == BACKSTAGE.takesTurns()).toList();
  }

  /**
   * Runs a transaction, during which others must find the state unchanged whenever they may look.
   */
  Object run(Supplier<Object> body, Supplier<String> state) throws Exception {
    Watch watch = new Watch(state);
    prepare();
    try {
      return enter(
          () -> {
            Backstage.plainly(() -> watch.ways.add(BACKSTAGE.way()));
            try {
              return body.get();
            } finally {
              move(watch);
            }
          });
    } finally {
      if (!watch.ways.get(0).equals(firstWay)) {
        throw new Failure(this + " began its attempts as " + watch.ways);
      }
      watch.check();
    }
  }

  Object enter(Stm.Body<Object, Exception> body) throws Exception {
    return Stm.atomic(body);
  }

  void move(Watch watch) {}

  private void prepare() throws ReflectiveOperationException {
    if (takesTurns) {
      BACKSTAGE.leaveEngine(this == READING);
    } else if (this == CALM) {
      BACKSTAGE.forgetShortCalms();
      Stm.atomic(Route::browse);
    } else {
      Stm.atomic(() -> BROWSED[0]++); // ends any calm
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
    private final List<String> ways = new ArrayList<>();
    private final List<String> seen = new ArrayList<>();
    private final Supplier<String> state;
    private final String initial;
    private FutureTask<String> rival;

    Watch(Supplier<String> state) {
      this.state = state;
      this.initial = state.get();
    }

    @NonTransactional
    void lookFromOutside() {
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
