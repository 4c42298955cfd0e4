package dev.tacit.verification.soak;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The soak's shared state, in plain Java. Money moves between accounts, a queue and a map. */
final class Market {
  static final int ACCOUNTS = 48;
  static final int PARCELS = 8;

  private static final long OPENING_BALANCE = 1_000;
  private static final int QUEUE_LIMIT = 4;
  private static final Duration PATIENCE = Duration.ofMillis(5);

  /** Shared until a thread takes it off its shelf. Its two counts are always equal. */
  static final class Parcel {
    long front;
    long back;
  }

  /** Thrown half-way through a transaction. */
  static final class Declined extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Declined() {
      super(null, null, false, false);
    }
  }

  private final long[] balances = new long[ACCOUNTS];
  private final Deque<Long> queue = new ArrayDeque<>();
  private final Map<Integer, Long> deposits = new TreeMap<>();
  private final Parcel[] shelves = new Parcel[PARCELS];
  private final Consumer<String> alarm;
  private long transfers;
  private long receipts;

  Market(Consumer<String> alarm) {
    this.alarm = alarm;
    for (int account = 0; account < ACCOUNTS; account++) {
      balances[account] = OPENING_BALANCE;
    }
    for (int shelf = 0; shelf < PARCELS; shelf++) {
      shelves[shelf] = new Parcel();
    }
  }

  @Atomic
  void transfer(int from, int to, long amount, boolean declined) {
    balances[from] -= amount;
    if (declined) {
      throw new Declined();
    }
    balances[to] += amount;
  }

  @Atomic
  void transferAfterAFailedTry(int from, int to, long amount) {
    try {
      transfer(from, to, 2 * amount, true);
    } catch (Declined expected) {
      transfer(from, to, amount, false);
      transfers++;
    }
  }

  /** Runs the effect once, even if the transaction then throws. */
  @Atomic
  void transferIrrevocably(int from, int to, boolean declined, Runnable effect) {
    balances[from]--;
    Stm.irrevocable();
    effect.run();
    receipts++;
    if (declined) {
      throw new Declined();
    }
    balances[to]++;
  }

  @Atomic
  void toggleDeposit(int account) {
    Long held = deposits.remove(account);
    if (held == null) {
      deposits.put(account, 300L);
    }
    balances[account] += held == null ? -300 : held;
  }

  /** Waits for as long as it takes. */
  @Atomic
  void send(int from, long amount) {
    if (queue.size() == QUEUE_LIMIT) {
      Stm.retry();
    }
    balances[from] -= amount;
    queue.add(amount);
  }

  /** Waits for a moment only, so that some thread always goes on. */
  @Atomic
  void receive(int to) {
    balances[to] += Stm.orElse(this::takeFromQueue, this::nothingAfterAWait);
  }

  private long takeFromQueue() {
    if (queue.isEmpty()) {
      Stm.retry();
    }
    return queue.remove();
  }

  private long nothingAfterAWait() {
    Stm.retryFor(PATIENCE);
    return 0;
  }

  @Atomic
  void stamp(int shelf) {
    Parcel parcel = shelves[shelf];
    if (parcel != null) {
      parcel.front++;
      parcel.back++;
    }
  }

  @Atomic
  Parcel swap(int shelf, Parcel replacement) {
    Parcel parcel = shelves[shelf];
    shelves[shelf] = replacement;
    return parcel;
  }

  /** A dropped attempt raises the alarm too. */
  @Atomic
  void audit() {
    long money = -ACCOUNTS * OPENING_BALANCE;
    for (long balance : balances) {
      money += balance;
    }
    money += queue.stream().mapToLong(Long::longValue).sum();
    money += deposits.values().stream().mapToLong(Long::longValue).sum();
    if (money != 0) {
      long excess = money;
      Stm.afterCommit(() -> alarm.accept("An audit committed with an excess of " + excess));
      Stm.afterRollback(() -> alarm.accept("A dropped audit saw an excess of " + excess));
    }
  }

  @Atomic
  long transfers() {
    return transfers;
  }

  @Atomic
  long receipts() {
    return receipts;
  }
}
