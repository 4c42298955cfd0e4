package dev.tacit.structures;

import static dev.tacit.structures.Threads.inParallel;
import static dev.tacit.structures.Threads.rolledBack;
import static dev.tacit.structures.TxPhaser.Mode.SIGNAL_ONLY;
import static dev.tacit.structures.TxPhaser.Mode.SIGNAL_WAIT;
import static dev.tacit.structures.TxPhaser.Mode.WAIT_ONLY;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.Stm;
import dev.tacit.structures.TxPhaser.Mode;
import dev.tacit.structures.TxPhaser.Party;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhaserIT {
  private final TxPhaser phaser = new TxPhaser();
  private final Party founder = phaser.founder();

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 100})
  void nobodyPassesABarrierBeforeAllArrive(int degree) throws Exception {
    int phases = 40;
    List<Party> parties = new ArrayList<>();
    try (Party first = new TxPhaser(degree).founder()) {
      for (int i = 0; i < 10; i++) {
        parties.add(first.register(SIGNAL_WAIT));
      }
    }
    AtomicIntegerArray arrivals = new AtomicIntegerArray(phases);
    inParallel(
        parties.size(),
        thread -> {
          try (Party party = parties.get(thread)) {
            for (int phase = 0; phase < phases - thread; phase++) { // They leave one by one.
              arrivals.incrementAndGet(phase);
              party.next();
              assertThat(arrivals.get(phase)).isEqualTo(Math.min(parties.size(), phases - phase));
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void theTreeTracksTheSlowestAsPartiesComeAndGo(int degree) {
    Random random = new Random(degree);
    TxPhaser tree = new TxPhaser(degree);
    List<Party> parties = new ArrayList<>(List.of(tree.founder().register(SIGNAL_ONLY)));
    tree.founder().close();
    for (int step = 0; step < 1_500; step++) {
      Party party = parties.get(random.nextInt(parties.size()));
      int choice = random.nextInt(20);
      if (choice < 3) {
        parties.add(party.register(SIGNAL_ONLY));
      } else if (choice < 5 && parties.size() > 1) {
        party.close();
        parties.remove(party);
      } else if (choice == 5) {
        rolledBack(() -> party.register(SIGNAL_ONLY));
      } else {
        party.signal();
      }
      assertThat(tree.completedPhases())
          .isEqualTo(parties.stream().mapToLong(Party::phase).min().orElseThrow());
    }
    assertThat(tree.completedPhases()).isPositive();
  }

  @Test
  void aProducerRunsAheadOfAConsumer() throws Exception {
    Party producer = founder.register(SIGNAL_ONLY);
    Party consumer = founder.register(WAIT_ONLY);
    founder.close();
    producer.next();
    producer.next();
    consumer.next();
    consumer.await();
    var third = Threads.run(consumer::next).asleep();
    producer.signal();
    third.result();
    assertThat(consumer.phase()).isEqualTo(3);
  }

  @Test
  void aSplitPhaseLetsOthersPassBeforeItWaits() throws Exception {
    Party other = founder.register(SIGNAL_WAIT);
    var passing = Threads.run(other::next).asleep();
    founder.signal();
    passing.result();
    founder.next();
    assertThat(founder.phase()).isEqualTo(1);
    assertThat(phaser.completedPhases()).isEqualTo(1);
  }

  @Test
  void leavingReleasesWaiters() throws Exception {
    Party watcher = founder.register(WAIT_ONLY);
    var waiting = Threads.run(watcher::await).asleep();
    founder.close();
    founder.close();
    waiting.result();
    assertThat(phaser.completedPhases()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aChildStartsWhereItsParentIs() throws Exception {
    founder.next();
    Party before = founder.register(SIGNAL_WAIT);
    founder.signal();
    Party after = founder.register(SIGNAL_WAIT);
    assertThat(phaser.completedPhases()).isEqualTo(1);
    before.next();
    after.await();
    assertThat(after.phase()).isEqualTo(2);
  }

  @Test
  void aChildRegistersAtOrBelowItsParent() {
    for (Mode parentMode : Mode.values()) {
      Party parent = founder.register(parentMode);
      for (Mode mode : Mode.values()) {
        if (parentMode == SIGNAL_WAIT || mode == parentMode) {
          assertThat(parent.register(mode).mode()).isEqualTo(mode);
        } else {
          assertThatIllegalArgumentException().isThrownBy(() -> parent.register(mode));
        }
      }
    }
  }

  @Test
  void aSignalOutlastsATimeOutAndAnInterrupt() throws Exception {
    Party late = founder.register(SIGNAL_WAIT);
    var interrupted = Threads.run(founder::next).asleep();
    interrupted.thread().interrupt();
    assertThatThrownBy(interrupted::result).hasCauseInstanceOf(InterruptedException.class);
    assertThat(founder.await(5, MILLISECONDS)).isFalse();
    late.next();
    assertThat(founder.await(0, MILLISECONDS)).isTrue();
  }

  @Test
  void morePartiesThanWorkersMeetInAForkJoinPool() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    List<Future<Long>> phases = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Party party = founder.register(SIGNAL_WAIT);
      phases.add(
          pool.submit(
              () -> {
                party.next();
                party.next();
                return party.phase();
              }));
    }
    founder.close();
    for (Future<Long> phase : phases) {
      assertThat(phase.get()).isEqualTo(2);
    }
    pool.shutdown();
  }

  @Test
  void signalsAndDeparturesRollBack() {
    rolledBack(founder::signal);
    rolledBack(founder::close);
    assertThat(phaser.completedPhases()).isZero();
  }

  @Test
  void oneTransactionMayWaitForAPhaseAndSignalTheNext() throws Exception {
    founder.signal();
    Stm.atomic(
        () -> {
          founder.await();
          founder.signal();
        });
    assertThat(phaser.completedPhases()).isEqualTo(2);
  }

  @Test
  void oneTransactionMayNotSignalAndWaitForTheSamePhase() throws Exception {
    Party other = founder.register(SIGNAL_WAIT);
    List<Stm.Action<InterruptedException>> mistakes =
        List.of(
            founder::next,
            () -> {
              founder.signal();
              founder.register(SIGNAL_WAIT).await();
            });
    for (var mistake : mistakes) {
      assertThatIllegalStateException()
          .isThrownBy(() -> Stm.atomic(mistake))
          .withMessageContaining("in one transaction");
    }
    other.signal();
    assertThat(phaser.completedPhases()).isZero();
    founder.next();
    assertThat(phaser.completedPhases()).isEqualTo(1);
  }

  @Test
  void misuseIsAnError() {
    assertThatIllegalArgumentException().isThrownBy(() -> new TxPhaser(1));
    assertThatIllegalStateException().isThrownBy(founder.register(WAIT_ONLY)::signal);
    assertThatIllegalStateException().isThrownBy(founder.register(SIGNAL_ONLY)::await);
    assertThatIllegalStateException().isThrownBy(founder::await).withMessageContaining("before");
    founder.signal();
    assertThatIllegalStateException().isThrownBy(founder::signal).withMessageContaining("already");
    founder.close();
    assertThatIllegalStateException().isThrownBy(founder::next).withMessageContaining("has left");
    assertThatIllegalStateException().isThrownBy(() -> founder.register(WAIT_ONLY));
  }
}
