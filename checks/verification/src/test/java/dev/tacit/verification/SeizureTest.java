package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A thread that ends while it holds the turn holds nobody up, and leaves no write behind. */
class SeizureTest {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Stage stage = Stage.takingTurns("");
  private final Pair pair = new Pair();
  private final Twin twin = Twin.on(stage);

  @AfterEach
  void close() {
    stage.close();
  }

  @Test
  void writesOfAnEndedThreadAreUndone() {
    stage.actor("holder", () -> twin.leaveOpen(() -> pair.incrementFirst(twin))).finish();
    assertThat(pair.plain()).containsExactly(1L, 0L);

    seize().finish();
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  @Test
  void writesOfAnEndedThreadsChildAreUndone() {
    Twin child = Twin.on(stage);
    Runnable body =
        () -> {
          Stm.irrevocable();
          twin.callOutside(() -> child.leaveOpen(() -> pair.incrementFirst(child)));
        };
    stage.actor("holder", () -> twin.leaveOpen(body)).finish();
    assertThat(pair.plain()).containsExactly(1L, 0L);

    seize().finish();
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  @Test
  void readerThatAnEndedThreadDidNotAwaitIsAwaited() {
    Runnable read =
        () -> {
          Twin.expectToRead();
          pair.compare(Twin.on(stage));
        };
    stage.actor("reader", read).runToHalt();
    Error death = new InternalError();
    Runnable take = () -> assertThatThrownBy(() -> twin.leaveOpen(() -> {})).isSameAs(death);
    Actor taker = stage.actor("taker", take).runTo(Step.CHANGE_TURN);
    taker.failWith(death);
    taker.finish();

    assertThat(seize().tryFinish()).as("writes beside the reader").isFalse();
    stage.finishAll();
    assertThat(pair.gaps).containsOnly(0L);
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  /** Runs a writer until it has the turn. It first looks at the holder's thread after 20 ms. */
  private Actor seize() {
    long abandoned = stage.domain().gate.turn();
    Actor rival = stage.actor("rival", () -> pair.increment(Twin.on(stage)));
    long start = System.nanoTime();
    while (stage.domain().gate.turn() == abandoned) {
      assertThat(System.nanoTime() - start).as("the wait for the turn").isLessThan(PATIENCE_NANOS);
      rival.advance(1);
    }
    return rival;
  }
}
