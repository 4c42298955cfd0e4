package dev.tacit.verification.soak;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Makes random calls on a {@link Market}, and keeps its own counts to compare at the end. */
final class Traffic {
  final AtomicLong interruptedWaits = new AtomicLong();

  private final Market market;
  private final Consumer<String> alarm;
  private final boolean nonblocking;
  private final AtomicLong transfers = new AtomicLong();
  private final AtomicLong receipts = new AtomicLong();
  private final AtomicLong irrevocableCalls = new AtomicLong();
  private final AtomicLong effects = new AtomicLong();

  Traffic(Consumer<String> alarm, boolean nonblocking) {
    this.market = new Market(alarm);
    this.alarm = alarm;
    this.nonblocking = nonblocking;
  }

  /**
   * Makes one call.
   *
   * @param calm whether to leave out waits and irrevocable calls, so that solo turns can settle in
   */
  void call(Random random, boolean calm) {
    int from = random.nextInt(Market.ACCOUNTS);
    int to = random.nextInt(Market.ACCOUNTS);
    try {
      switch (random.nextInt(calm ? 12 : 16)) {
        case 0 -> {
          if (random.nextBoolean()) {
            market.audit();
          } else {
            Stm.snapshot(
                () -> {
                  market.audit();
                  return true;
                });
          }
        }
        case 1 -> market.toggleDeposit(from);
        case 2, 3 -> market.stamp(from % Market.PARCELS);
        case 4 -> usePrivately(from % Market.PARCELS);
        case 5 -> {
          market.transferAfterAFailedTry(from, to, 7);
          transfers.incrementAndGet();
        }
        case 12 -> market.send(from, 1 + to);
        case 13, 14 -> market.receive(to);
        case 15 -> {
          irrevocableCalls.incrementAndGet();
          market.transferIrrevocably(from, to, random.nextInt(4) == 0, effects::incrementAndGet);
          receipts.incrementAndGet();
        }
        default -> market.transfer(from, to, 1 + random.nextInt(50), random.nextInt(8) == 0);
      }
    } catch (Market.Declined expected) {
      // The audits show whether it was rolled back.
    } catch (RetryInterruptedException expected) {
      interruptedWaits.incrementAndGet();
      require(Thread.interrupted(), "An interrupted wait cleared the flag");
    }
    require(!Stm.inTransaction(), "A transaction outlived its method");
  }

  @SuppressWarnings("ThreadPriorityCheck") // It gives a late store the time to land.
  private void usePrivately(int shelf) {
    Market.Parcel parcel = market.swap(shelf, new Market.Parcel());
    if (nonblocking) {
      Stm.quiesce();
    }
    require(parcel.front == parcel.back, "A parcel was handed over half written");
    parcel.front = -1;
    parcel.back = -1;
    Thread.yield();
    require(parcel.front == -1 && parcel.back == -1, "A store landed in a private parcel");
  }

  /** Checks the totals, once all callers have stopped. */
  void checkTotals() {
    market.audit();
    require(market.transfers() == transfers.get(), "A transfer was lost or repeated");
    require(market.receipts() == receipts.get(), "An irrevocable write was lost, or not undone");
    require(effects.get() == irrevocableCalls.get(), "An irrevocable call did not run once");
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      alarm.accept(otherwise);
    }
  }
}
