package dev.tacit.verification.stage;

import dev.tacit.stm.internal.setup.Domain;
import dev.tacit.stm.internal.turns.Backstage;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.Setups;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A runtime whose threads move only when the test tells them to.
 *
 * <p>The test's thread and its {@link Actor}s pass one baton, so exactly one of them runs, and an
 * actor can stop only at a {@link Step}. Every wait in the runtime is a loop with a step in it. So
 * "this thread is blocked" is a count of steps, and no test depends on a timer.
 *
 * <p>The test's own thread may run transactions too. They must finish while all actors stand still.
 */
public final class Stage implements AutoCloseable {
  /** A thread that takes this many steps on its own is taken to be stuck. */
  private static final int STEP_LIMIT = 3_000;

  static final ThreadLocal<Consumer<Step>> OBSERVER = new ThreadLocal<>();

  static final ThreadLocal<Boolean> HALTING = ThreadLocal.withInitial(() -> false);

  private static final int PATIENCE = 3_000;

  private final Domain domain;
  private final boolean nonblocking;
  private final List<Actor> actors = new ArrayList<>();
  private final int stepLimit;
  private int ownSteps;

  /** Starts a runtime with these options, and binds the calling thread to it. */
  public Stage(String options) {
    this(options, STEP_LIMIT);
  }

  /** Starts one for long transactions, in which a thread may take this many steps on its own. */
  public Stage(String options, int stepLimit) {
    this.stepLimit = stepLimit;
    domain = Setups.domain(options);
    nonblocking = options.contains("nonblocking=true");

    Step.observe(step -> OBSERVER.get().accept(step));
    OBSERVER.set(this::countOwnStep);
    Threads.bind(domain);
  }

  /** Starts a runtime whose threads take turns, until one of them needs the engine. */
  public static Stage takingTurns(String options) {
    Stage stage = new Stage("adaptive=true," + options);
    Backstage.leaveEngine(stage.domain);
    return stage;
  }

  /** Lets the schedule switch threads here, in a test's own code. */
  public static void pause() {
    Step.LOAD.reach();
  }

  /** Marks a place in a test's own code for {@link Actor#runToHalt}. */
  public static void halt() {
    HALTING.set(true);
    pause();
    HALTING.remove();
  }

  public Domain domain() {
    return domain;
  }

  public boolean isNonblocking() {
    return nonblocking;
  }

  /** Adds a thread, which has yet to start. */
  public Actor actor(String name, Runnable script) {
    Actor actor = new Actor(name, domain, stepLimit, script);
    actors.add(actor);
    return actor;
  }

  List<Actor> unfinished() {
    return actors.stream().filter(actor -> !actor.isDone()).toList();
  }

  /** Runs all actors to their ends, each in turn for as long as it need not wait. */
  public void finishAll() {
    for (int round = 0; !unfinished().isEmpty(); round++) {
      if (round == PATIENCE) {
        throw new AssertionError("Deadlock: " + unfinished());
      }
      unfinished().forEach(actor -> actor.runUntil(Actor::isWait));
    }
  }

  private void countOwnStep(Step step) {
    if (++ownSteps > stepLimit) {
      throw new AssertionError("The test's thread is held up at " + step + " by " + unfinished());
    }
  }

  @Override
  public void close() {
    actors.forEach(Actor::dismiss);
    Threads.unbind();
    OBSERVER.remove();
    Step.observe(null);
  }
}
