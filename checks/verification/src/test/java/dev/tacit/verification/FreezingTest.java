package dev.tacit.verification;

import static dev.tacit.verification.history.Op.add;
import static dev.tacit.verification.history.Op.read;
import static dev.tacit.verification.history.Op.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.Client;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.history.Op;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Freezes a committer at each of its steps, and a rival at each of its own. A third transaction
 * then brings the old values back, and the two thaw in either order.
 */
class FreezingTest {
  private static final List<Op> UP = List.of(read(2), add(0, 1), add(1, 1));
  private static final List<Op> DOWN = List.of(add(1, -1), add(0, -1));
  private static final List<Op> ONWARD = List.of(write(2, 1), add(0, 1));
  private static final List<Op> RESET = List.of(write(0, 0), write(1, 0));
  private static final List<Op> LOOK = List.of(read(0), read(1), read(2));

  private final Set<Step> frozenAt = EnumSet.noneOf(Step.class);

  @ParameterizedTest
  @MethodSource(Setups.NONBLOCKING)
  void othersFinishAndNoValueIsLost(String setup) {
    sweep(setup);
    assertThat(frozenAt)
        .contains(Step.LOAD, Step.CONFIRM, Step.ACQUIRE, Step.VALIDATE, Step.COMMIT)
        .contains(Step.WRITE_BACK, Step.STORE, Step.RELEASE)
        .contains(Step.ABORT_ENEMY, Step.STEAL, Step.UNLINK);
    assertThat(frozenAt.contains(Step.LINK)).isEqualTo(!setup.contains("merge"));
  }

  @ParameterizedTest
  @MethodSource(Setups.SAFE)
  void allFinishAfterTheThawAndNoValueIsLost(String setup) {
    sweep(setup);
    assertThat(frozenAt)
        .contains(Step.LOAD, Step.CONFIRM, Step.ACQUIRE, Step.VALIDATE, Step.COMMIT)
        .contains(Step.WRITE_BACK, Step.STORE, Step.HAND_OFF, Step.RELEASE)
        .contains(Step.ABORT_ENEMY, Step.STEAL, Step.AWAIT_STORES);
  }

  private void sweep(String setup) {
    for (int orecs : Effort.isLong() ? List.of(1, 2, 4) : List.of(2)) {
      for (List<Op> rival : Effort.isLong() ? List.of(DOWN, ONWARD, LOOK) : List.of(DOWN)) {
        String options = setup + ",orecs=" + orecs;
        for (int first = 1; isAStepOfTheCommitter(options, first); first++) {
          int second = 0;
          while (freeze(options, first, rival, second, true)) {
            freeze(options, first, rival, second++, false);
          }
        }
      }
    }
  }

  private static boolean isAStepOfTheCommitter(String options, int step) {
    try (Stage stage = new Stage(options)) {
      Client client = new ExplicitWords(3, ExplicitWords.APART).client();
      return stage.actor("committer", () -> client.run(UP)).advance(step);
    }
  }

  /** Returns whether the rival has further steps. */
  private boolean freeze(
      String options, int first, List<Op> rivalBody, int second, boolean committerThawsFirst) {
    try (Stage stage = new Stage(options)) {
      ExplicitWords words = new ExplicitWords(3, ExplicitWords.APART);
      Actor committer = actor(stage, "committer", words, UP);
      Actor rival = actor(stage, "rival", words, rivalBody);
      committer.advance(first);
      boolean hasMore = rival.advance(second);
      String where = options + ", " + committer + ", " + rival;
      frozenAt.add(committer.position());
      if (second > 0) {
        frozenAt.add(rival.position());
      }
      try {
        List<Actor> order =
            committerThawsFirst ? List.of(committer, rival) : List.of(rival, committer);
        if (stage.isNonblocking()) {
          Client own = words.client();
          own.run(RESET);
          order.forEach(actor -> thawUnderWatch(actor, own));
        } else {
          actor(stage, "third", words, RESET).tryFinish();
          order.forEach(Actor::tryFinish);
          stage.finishAll();
        }
        words.check();
      } catch (AssertionError e) {
        throw new AssertionError(where + " (steps " + first + ", " + second + "): " + e, e);
      }
      return hasMore;
    }
  }

  /** Reads all words after each store, when a late one has landed and has yet to be repaired. */
  private static void thawUnderWatch(Actor actor, Client watcher) {
    while (!actor.isDone()) {
      if (actor.position() == Step.STORE) {
        actor.advance(1);
        watcher.run(LOOK);
      } else {
        actor.runUntil(step -> step == Step.STORE);
      }
    }
  }

  private static Actor actor(Stage stage, String name, ExplicitWords words, List<Op> body) {
    Client client = words.client();
    return stage.actor(name, () -> client.run(body));
  }
}
