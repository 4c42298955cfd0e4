package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tacit.stm.spi.Engine.Turns;
import dev.tacit.stm.toolkit.Pause;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a waiter does about each kind of holder. The holders here act only when it prompts them. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LineTest {
  private final Gate gate = new Gate(new SlotTable(), false);
  private final Governor governor = new Governor(Turns.WHEN_FASTER, new StoppedClock());
  private final Line line = new Line(gate, governor);

  private final Party holder = new Party(1);
  private final Party waiter = new Party(2);

  @Test
  void freeTurnIsTaken() {
    assertIsTheWaiters(line.enter(waiter));
    assertThat(governor.isCrowded()).isFalse();
  }

  @Test
  void openTurnIsSharedOnlyByOneWhoAcceptsIt() {
    long open = gate.release(line.enter(holder), true);
    holder.acceptsOpenTurn = true;

    assertThat(line.enter(holder)).isEqualTo(open);
    assertIsTheWaiters(line.enter(waiter));
  }

  @Test
  void holderThatOutstaysIsAskedToLeave() {
    long held = line.enter(holder);
    holder.outstays = true;
    holder.whenAsked = () -> gate.release(held, false);

    assertIsTheWaiters(line.enter(waiter));
    assertThat(holder.evictions).isZero();
    assertThat(governor.isCrowded()).isTrue();
  }

  @Test
  void leaseThatIsOverIsTakenAndItsWritesAreUndone() {
    long leased = gate.lend(line.enter(holder), true);
    holder.outstays = true;

    assertIsTheWaiters(line.enter(waiter));
    assertThat(holder.evictions).isEqualTo(1);
    assertThat(gate.reclaim(leased)).isFalse();
    assertThat(governor.prefersEngine()).isTrue();
  }

  @Test
  void leaseWithNoWritesInPlaceNeedsNoUndoing() {
    gate.lend(line.enter(holder), false);
    holder.outstays = true;

    assertIsTheWaiters(line.enter(waiter));
    assertThat(holder.evictions).isZero();
  }

  @Test
  void turnOfAThreadThatHasEndedIsSeized() throws InterruptedException {
    holder.thread = new Thread(() -> line.enter(holder));
    holder.thread.start();
    holder.thread.join();

    assertIsTheWaiters(line.enter(waiter));
    assertThat(holder.evictions).isEqualTo(1);
  }

  @Test
  void waiterThatGivesUpLeavesNoTrace() {
    long leased = gate.lend(line.enter(holder), true);
    holder.isFirm = true;

    assertThatIllegalStateException().isThrownBy(() -> line.enter(waiter));
    assertThat(gate.turn()).isEqualTo(leased);
    assertThat(line.isEmpty()).isTrue();
    assertThat(gate.claimant).isNull();
  }

  @Test
  void claimantThatNeverComesIsPassedOver() {
    gate.claimant = new Thread(() -> {});

    assertThat(gate.tryTake(waiter, waiter.id())).isEqualTo(Turn.NONE);
    assertIsTheWaiters(line.enter(waiter));
  }

  @Test
  void everyThreadOfACrowdGetsItsTurnsAndHasThemAlone() throws Exception {
    int[] count = {0};
    List<Callable<Party>> crowd = new ArrayList<>();
    for (int id = 0; id < 6; id++) {
      Party party = new Party(id);
      party.hasCredit = id % 2 == 0;
      crowd.add(() -> incrementInTurns(party, count));
    }
    ExecutorService threads = Executors.newFixedThreadPool(crowd.size());
    try {
      for (Future<Party> party : threads.invokeAll(crowd)) {
        assertThat(party.get().evictions).isZero();
      }
    } finally {
      threads.shutdownNow();
    }

    assertThat(count[0]).isEqualTo(crowd.size() * 50);
    assertThat(line.isEmpty()).isTrue();
  }

  private Party incrementInTurns(Party party, int[] count) {
    party.thread = Thread.currentThread();
    for (int turn = 0; turn < 50; turn++) {
      long held = line.enter(party);
      int seen = count[0];
      Pause.park(10_000);
      count[0] = seen + 1;
      gate.release(held, false);
    }
    return party;
  }

  private void assertIsTheWaiters(long turn) {
    assertThat(turn).isEqualTo(gate.turn());
    assertThat(Turn.hasHolder(turn) && !Turn.isLeased(turn)).as("held").isTrue();
    assertThat(Turn.holder(turn)).isEqualTo(waiter.id());
    assertThat(line.isEmpty()).isTrue();
    assertThat(gate.claimant).isNull();
  }

  private static final class Party implements Line.Applicant {
    private final int id;
    Thread thread = Thread.currentThread();
    boolean acceptsOpenTurn;
    boolean hasCredit = true;
    boolean outstays;
    boolean isFirm;
    Runnable whenAsked = () -> {};
    int evictions;

    Party(int id) {
      this.id = id;
    }

    @Override
    public boolean acceptsOpenTurn() {
      return acceptsOpenTurn;
    }

    @Override
    public Credit.Standing standing(long now) {
      return hasCredit ? Credit.Standing.LIGHT : Credit.Standing.SPENT;
    }

    @Override
    public void waited(long nanos) {}

    @Override
    public void checkPatience(Stall stall) {
      throw new IllegalStateException("gives up");
    }

    @Override
    public int id() {
      return id;
    }

    @Override
    public Thread thread() {
      return thread;
    }

    @Override
    public long patienceNanos(Holder other) {
      return 0;
    }

    @Override
    public boolean hasOutstayed(long waitedNanos, long patienceNanos) {
      return outstays;
    }

    @Override
    public boolean isFirm() {
      return isFirm;
    }

    @Override
    public void askToLeave() {
      whenAsked.run();
    }

    @Override
    public void evict() {
      evictions++;
    }
  }

  private static final class StoppedClock implements Governor.Measures {
    @Override
    public long nanoTime() {
      return 0;
    }

    @Override
    public long commits() {
      return 0;
    }

    @Override
    public long conflicts() {
      return 0;
    }

    @Override
    public int processors() {
      return 2;
    }
  }
}
