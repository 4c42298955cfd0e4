package dev.tacit.stm.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.spi.Engine.Turns;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/** Runs the governor on a made-up clock, over threads whose speed in each way is given. */
class GovernorTest {
  private static final long MILLISECOND = 1_000_000;

  private static final class World implements Governor.Measures {
    /** The clock wraps in the first second. */
    long now = Long.MAX_VALUE - 500 * MILLISECOND;

    long commits;
    int threads = 2;
    int processors = 4;

    // For each millisecond.
    double commitsAlone = 1_000;
    double commitsTogether = 500;
    int wordsWritten;
    Runnable event = () -> {};

    int moves;
    final Governor governor;

    World(Turns policy) {
      governor = new Governor(policy, this);
    }

    /** Returns the share of the time in which the engine was preferred. */
    double run(int seconds) {
      int inEngine = 0;
      double due = 0;
      moves = 0;
      for (int tick = 0; tick < 1_000 * seconds; tick++) {
        boolean engine = governor.prefersEngine();
        inEngine += engine ? 1 : 0;
        now += MILLISECOND;
        due += engine ? commitsTogether : commitsAlone;
        commits += (long) due;
        due %= 1;
        if (!engine) {
          takeTurns();
        }
        event.run();
        governor.tick(1 + tick % threads);
        moves += engine == governor.prefersEngine() ? 0 : 1;
      }
      return inEngine / (1_000.0 * seconds);
    }

    private void takeTurns() {
      governor.wrote(wordsWritten);
      if (threads > 1) {
        governor.metRival();
        governor.waited((threads - 1) * MILLISECOND);
      }
    }

    @Override
    public long nanoTime() {
      return now;
    }

    @Override
    public long commits() {
      return commits;
    }

    @Override
    public long conflicts() {
      return 0;
    }

    @Override
    public int processors() {
      return processors;
    }
  }

  private final World world = new World(Turns.WHEN_FASTER);

  @Test
  void loneThreadNeverTriesTheEngine() {
    world.threads = 1;
    world.commitsTogether = 5_000;

    assertThat(world.run(30)).isZero();
  }

  @Property(seed = "1", tries = 40)
  void crowdSettlesWhereItIsFaster(
      @ForAll @DoubleRange(min = 1, max = 2_000) double commitsAlone,
      @ForAll @DoubleRange(min = 1.5, max = 4) double factor,
      @ForAll boolean engineWins) {
    World crowd = new World(Turns.WHEN_FASTER);
    crowd.commitsAlone = commitsAlone;
    crowd.commitsTogether = engineWins ? commitsAlone * factor : commitsAlone / factor;
    crowd.run(10);

    double inEngine = crowd.run(20);
    assertThat(engineWins ? inEngine : 1 - inEngine).isGreaterThan(0.95);
  }

  @Test
  void engineThatWinsOnceItIsCompiledIsKeptAtItsFirstTrial() {
    int[] millisInEngine = {0};
    world.event =
        () -> {
          millisInEngine[0] += world.governor.prefersEngine() ? 1 : 0;
          world.commitsTogether = millisInEngine[0] < 400 ? 100 : 2_000;
        };
    world.run(2);

    assertThat(world.moves).isEqualTo(1);
    assertThat(world.run(10)).isEqualTo(1);
  }

  @Test
  void trialsThatAlwaysMeetNewCodeStillTakeLittleOfTheTime() {
    world.event =
        () -> {
          if (world.governor.prefersEngine()) {
            world.governor.linked();
          }
        };

    assertThat(world.run(60)).isBetween(0.01, 0.08);
  }

  @Test
  void idleHourInATrialDoesNotPutOffTheNext() {
    world.event =
        () ->
            world.now +=
                world.governor.isOnTrial() && world.moves < 2 ? 3_600_000 * MILLISECOND : 0;
    world.run(10);

    assertThat(world.moves).isGreaterThan(2);
  }

  @Test
  void crowdFollowsAChangeInItsWork() {
    for (int round = 0; round < 2; round++) {
      world.commitsTogether = 2_000;
      world.run(40);
      assertThat(world.run(10)).isGreaterThan(0.95);

      world.commitsTogether = 300;
      world.run(10);
      assertThat(world.run(10)).isLessThan(0.05);
    }
  }

  @Test
  void trialsThatFailGrowRareButGoOn() {
    world.run(20);
    int early = world.moves;
    world.run(60);
    world.run(40);

    assertThat(world.moves).isPositive().isLessThan(early);
  }

  @Test
  void threadsThatWriteTooMuchForTheEngineToWinNeverTryIt() {
    world.wordsWritten = 1_000_000;

    assertThat(world.run(30)).isZero();
  }

  @Test
  void twoProcessorsTryTheEngineOnlyForLongerTransactions() {
    world.processors = 2;
    assertThat(world.run(30)).isZero();

    world.commitsAlone = 100;
    assertThat(world.run(30)).isPositive();
  }

  @Test
  void oddSlowWindowsDoNotAddUpToATrial() {
    int[] ticks = {0};
    world.event = () -> world.wordsWritten = ticks[0]++ % 500 < 100 ? 0 : 1_000_000;
    assertThat(world.run(30)).isZero();
  }

  @Test
  void bodyThatNeedsTheEngineGetsItAtOnceAndOnlyForAWhile() {
    world.threads = 1;
    assertThat(world.governor.isSettled()).isFalse();
    world.governor.needEngine();
    assertThat(world.governor.prefersEngine()).isTrue();

    assertThat(world.run(1)).isLessThan(0.2);
    assertThat(world.governor.isSettled()).isTrue();
  }

  @Test
  void bodiesThatKeepNeedingTheEngineSeldomLoseIt() {
    int[] stalls = {0};
    world.event =
        () -> {
          stalls[0] += world.governor.prefersEngine() ? 0 : 1;
          world.governor.needEngine();
        };
    world.run(60);

    assertThat(stalls[0]).isBetween(2, 20);
  }

  @Test
  void crowdStaysInTheEngineWhileItIsPinned() {
    world.governor.needEngine();
    world.governor.pin();
    assertThat(world.run(20)).isEqualTo(1);

    world.governor.unpin();
    assertThat(world.run(20)).isLessThan(0.1);
  }

  @Test
  void crowdStaysInTheEngineWhileItCallsOutside() {
    world.governor.needEngine();
    world.event = world.governor::calledOutside;

    assertThat(world.run(20)).isEqualTo(1);
  }

  @Test
  void engineThatSettlesAllRivalryKeepsACrowdHoweverSlow() {
    World cautious = new World(Turns.WHEN_ALONE);
    assertThat(cautious.run(20)).isGreaterThan(0.999);

    cautious.threads = 1;
    cautious.run(1);
    assertThat(cautious.run(20)).isZero();
  }

  @Test
  void engineThatAllowsNoTurnsIsNeverLeft() {
    World strict = new World(Turns.NEVER);
    strict.threads = 1;

    assertThat(strict.run(20)).isEqualTo(1);
  }
}
