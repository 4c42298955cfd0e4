package dev.tacit.verification;

import static dev.tacit.verification.history.Op.add;
import static dev.tacit.verification.history.Op.derive;
import static dev.tacit.verification.history.Op.read;
import static dev.tacit.verification.history.Op.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.history.Client;
import dev.tacit.verification.history.ExplicitWords;
import dev.tacit.verification.history.Op;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The textbook anomalies. Of each one's transactions, the first two are stopped at every pair of
 * steps and a third runs there. Then they finish, in their order.
 */
class AnomalyTest {
  private static final int X = 0;
  private static final int Y = 1;

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void tornRead(String setup) {
    sweep(setup, List.of(read(X), read(Y)), List.of(write(X, 1), write(Y, 1)), List.of());
  }

  /** A long read log moves the clock far ahead. A later commit must take a version above it. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void tornReadBehindTheClock(String setup) {
    try (Stage stage = new Stage(setup)) {
      ExplicitWords words = new ExplicitWords(12, ExplicitWords.APART);
      Client writer = words.client();
      Client client = words.client();
      writer.run(List.of(write(11, 1)));
      Actor reader =
          stage.actor(
              "reader",
              () -> {
                client.run(IntStream.range(0, 12).mapToObj(Op::read).toList());
                client.run(List.of(read(X), read(Y)));
              });
      reader.runUntil(step -> stage.domain().stats().commits() == 2 && step == Step.CONFIRM);
      reader.advance(1);

      writer.run(List.of(write(X, 1), write(Y, 1)));
      reader.finish();
      words.check();
    }
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void lostUpdate(String setup) {
    sweep(setup, List.of(add(X, 1)), List.of(add(X, 1)), List.of());
  }

  /** The last read gives the first transaction a step at which to stop before its commit. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void lostUpdateBeforeTheCommitBegins(String setup) {
    sweep(setup, List.of(add(X, 1), read(Y)), List.of(add(X, 1)), List.of());
  }

  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void writeSkew(String setup) {
    sweep(setup, List.of(derive(X, Y)), List.of(derive(Y, X)), List.of());
  }

  /** The reader sees the third's write, and not the second's, which must come before that. */
  @ParameterizedTest
  @MethodSource(Setups.ALL)
  void cycleThroughAReader(String setup) {
    sweep(setup, List.of(read(Y), read(X)), List.of(derive(Y, X)), List.of(write(X, 1)));
  }

  private static void sweep(String setup, List<Op> first, List<Op> second, List<Op> third) {
    int schedules = 0;
    boolean firstHasMore = true;
    for (int firstSteps = 1; firstHasMore; firstSteps++) {
      boolean secondHasMore = true;
      for (int secondSteps = 1; secondHasMore; secondSteps++) {
        try (Stage stage = new Stage(setup)) {
          ExplicitWords words = new ExplicitWords(2, ExplicitWords.APART);
          List<Actor> actors = new ArrayList<>();
          for (List<Op> body : List.of(first, second, third)) {
            Client client = words.client();
            actors.add(stage.actor("thread " + actors.size(), () -> client.run(body)));
          }
          firstHasMore = actors.get(0).advance(firstSteps);
          secondHasMore = actors.get(1).advance(secondSteps);
          actors.get(2).tryFinish();
          stage.finishAll();
          words.check();
          schedules++;
        }
      }
    }
    assertThat(schedules).isGreaterThan(20);
  }
}
