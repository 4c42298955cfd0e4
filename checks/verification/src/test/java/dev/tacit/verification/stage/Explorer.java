package dev.tacit.verification.stage;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.Effort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Runs a scenario under many seeded schedules.
 *
 * <p>The actors stand in a random order, and the first runs. At a few random steps it is sent back
 * in the line, where it may stay while others run whole transactions. That makes the long stalls
 * which break a nonblocking algorithm, and which a coin toss at each step almost never gives. An
 * actor that must wait goes to the very back, or now and then finds that all leases have run out.
 *
 * <p>Once the preemptions are used up, the first actor runs alone, with the others frozen wherever
 * they were. So a scenario that {@linkplain #forbidWaits forbids waits} checks obstruction-freedom.
 */
public final class Explorer {
  /** Sets the actors on a stage. */
  public interface Scenario {
    /** Returns the check to make when they have all finished. */
    Runnable prepare(Stage stage, Random random);
  }

  private static final int MAX_PREEMPTIONS = 12;
  private static final int[] MEAN_RUNS = {6, 20, 50};
  private static final int DEADLOCK_WAITS = 5_000;

  private static final int MAX_EXPIRIES = 3;

  /** A waiter acts on a lease that has run out only when it sees the same turn again. */
  private static final int LOOKS = 2;

  /** The governor is swayed at one switch in this many. */
  private static final int WHIM = 6;

  /** A stall is this many times likelier around a commit's stores and a change of turn. */
  private static final int BIAS = 4;

  private static final Set<Step> DELICATE =
      EnumSet.of(
          Step.COMMIT,
          Step.STORE,
          Step.LINK,
          Step.STEAL,
          Step.UNLINK,
          Step.REGISTER,
          Step.SIT,
          Step.CHANGE_TURN);

  private final String options;
  private final Set<Step> reached = EnumSet.noneOf(Step.class);
  private boolean mayWait = true;
  private int preemptions;

  /**
   * Explores under these options. With {@code adaptive=true}, the governor changes its mind at
   * random.
   */
  public Explorer(String options) {
    this.options = options;
  }

  /** Fails a schedule in which any thread waits for another, except in retry. */
  public Explorer forbidWaits() {
    mayWait = false;
    return this;
  }

  /** Runs the schedules, with one, two and four records in turn. Returns the steps reached. */
  public Set<Step> explore(int quickRounds, Scenario scenario) {
    for (long seed = Effort.SEED; seed < Effort.SEED + Effort.rounds(quickRounds); seed++) {
      String setup = "orecs=" + (1 << (seed % 3)) + "," + options;
      List<String> trace = new ArrayList<>();
      try (Stage stage = new Stage(setup)) {

        Random random = new Random(new SplittableRandom(seed).nextLong());
        Runnable check = scenario.prepare(stage, random);
        schedule(stage, random, trace);
        check.run();
      } catch (AssertionError e) {
        throw new AssertionError(
            "-Dverify.seed=%d, %s: %s%nSchedule: %s"
                .formatted(seed, setup, e.getMessage(), trace.stream().limit(60).toList()),
            e);
      }
    }
    return reached;
  }

  private void schedule(Stage stage, Random random, List<String> trace) {
    List<Actor> line = new ArrayList<>(stage.unfinished());
    Collections.shuffle(line, random);
    preemptions = 1 + random.nextInt(MAX_PREEMPTIONS);
    int meanRun = MEAN_RUNS[random.nextInt(MEAN_RUNS.length)];
    int expiries = random.nextInt(MAX_EXPIRIES + 1);
    for (int waits = 0; !line.isEmpty(); ) {
      if (options.contains("adaptive=true") && (trace.isEmpty() || random.nextInt(WHIM) == 0)) {
        swayGovernor(stage.domain(), random);
      }
      Actor actor = line.remove(0);
      actor.runUntil(step -> stopsAt(step, random, meanRun));
      if (actor.position() == Step.AWAIT_TURN && expiries > 0 && random.nextBoolean()) {
        expiries--;
        line.forEach(Actor::outstay);
        for (int look = 0; look < LOOKS && actor.position() == Step.AWAIT_TURN; look++) {
          actor.runUntil(step -> stopsAt(step, random, meanRun));
        }
      }
      trace.add(actor.toString());
      if (actor.isDone()) {
        continue;
      }
      if (!Actor.isWait(actor.position())) {
        line.add(line.isEmpty() ? 0 : 1 + random.nextInt(line.size()), actor);
        continue;
      }
      line.add(actor);
      if (!mayWait && actor.position() != Step.SLEEP) {
        throw new AssertionError("Not obstruction-free: " + line);
      }
      if (++waits == DEADLOCK_WAITS) {
        throw new AssertionError("Deadlock: " + line);
      }
    }
  }

  private static void swayGovernor(Domain domain, Random random) {
    if (random.nextInt(3) == 0) {
      Backstage.enterEngine(domain);
    } else {
      Backstage.leaveEngine(domain);
    }
  }

  private boolean stopsAt(Step step, Random random, int meanRun) {
    reached.add(step);
    if (Actor.isWait(step)) {
      return true;
    }
    // How many slots a commit tries depends on when they were last trimmed, and so on the time.
    if (step == Step.CLAIM
        || preemptions == 0
        || random.nextInt(meanRun) >= (DELICATE.contains(step) ? BIAS : 1)) {
      return false;
    }
    preemptions--;
    return true;
  }
}
