package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tacit.stm.Stm;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A transaction that outside code starts neither waits for a suspended one, nor is undone by it.
 */
class ChildTest {
  private final Stage stage = Stage.takingTurns("");
  private final Pair pair = new Pair();
  private final Twin parent = Twin.on(stage);
  private final Twin child = Twin.on(stage);

  private boolean initialized;

  @AfterEach
  void close() {
    stage.close();
  }

  @Test
  void childEndsTheAttemptOfASeatedAncestor() {
    seatedParent(() -> pair.increment(child)).finish();

    assertThat(parent.ways()).startsWith("IDLE", "READING", "EVICTED", "IDLE");
    assertThat(pair.gaps).as("the last attempt's").endsWith(0L);
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  @Test
  void childsSnapshotIsNotHeldUpByAWriterThatAwaitsTheSeat() {
    Runnable initializer =
        () -> {
          Stage.halt();
          child.snapshot(() -> {});
        };
    seatedParent(initializer).runToHalt();
    stage.actor("writer", () -> pair.increment(Twin.on(stage))).runTo(Step.AWAIT_TURN);
    stage.finishAll();

    assertThat(child.ways()).containsExactly("IDLE", "SNAPSHOT", "IDLE");
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  @Test
  void childMayNotWriteWhatItsAncestorHasInPlace() {
    Runnable outside =
        () ->
            assertThatIllegalStateException()
                .isThrownBy(() -> pair.increment(child))
                .withMessageContaining("the suspended transaction around it has written too");
    pair.increment(
        parent,
        () -> {
          Stm.irrevocable();
          parent.callOutside(outside);
        });

    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  /** Its first attempt meets the initializer between its two reads. */
  private Actor seatedParent(Runnable initializer) {
    Runnable once =
        () -> {
          if (!initialized) {
            initialized = true;
            parent.initialize(initializer);
          }
        };
    return stage.actor(
        "parent",
        () -> {
          Twin.expectToRead();
          pair.compare(parent, once);
        });
  }
}
