package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A waiter has seen a firm holder, and then finds that holder's thread joining its own. */
class StallTest {
  private static final class Joiner implements Holder {
    final Thread waiter = Thread.currentThread();
    final Thread thread = new Thread(this::join);
    boolean firm = true;

    @SuppressWarnings("ThreadJoinLoop") // An interrupt is how it ends.
    private void join() {
      try {
        waiter.join();
      } catch (InterruptedException over) {
        // The test has ended.
      }
    }

    @Override
    public int id() {
      return 1;
    }

    @Override
    public Thread thread() {
      return thread;
    }

    @Override
    public boolean isFirm() {
      return firm;
    }

    @Override
    public boolean hasOutstayed(long waitedNanos, long patienceNanos) {
      return false;
    }

    @Override
    public long patienceNanos(Holder holder) {
      return 0;
    }

    @Override
    public void askToLeave() {}

    @Override
    public void evict() {}
  }

  private final Joiner holder = new Joiner();
  private final Gate gate = new Gate(new SlotTable(), false);
  private final long turn = gate.tryTake(holder, holder.id());
  private final Stall stall = new Stall(gate, turn);

  @BeforeEach
  void waitUntilALookIsDue() {
    holder.thread.start();
    while (holder.thread.getState() != Thread.State.WAITING
        || stall.nanos() < Stall.FIRST_LOOK_NANOS) {
      Thread.onSpinWait();
    }
    stall.isEndless(holder);
  }

  @AfterEach
  void endTheJoin() {
    holder.thread.interrupt();
  }

  @Test
  void itIsADeadlockIfTheTransactionIsStillRunning() {
    assertThatThrownBy(() -> stall.checkForDeadlock(null)).hasMessageStartingWith("Deadlock");
  }

  @Test
  void itIsNoneIfTheTransactionHasEndedMeanwhile() {
    gate.release(turn, false);
    assertThatCode(() -> stall.checkForDeadlock(null)).doesNotThrowAnyException();
  }

  @Test
  void itIsNoneIfTheTurnCanNowBeTaken() {
    holder.firm = false;
    gate.lend(turn, false);
    assertThatCode(() -> stall.checkForDeadlock(null)).doesNotThrowAnyException();
  }
}
