package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.stm.toolkit.Pause;
import dev.tacit.stm.toolkit.Step;
import dev.tacit.verification.stage.Actor;
import dev.tacit.verification.stage.Stage;
import dev.tacit.verification.stage.Twin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Readers with plain loads run beside each other, and never beside a writer. */
class SeatsTest {
  private final Stage stage = Stage.takingTurns("");
  private final Pair pair = new Pair();
  private final Twin reading = Twin.on(stage);
  private final Twin other = Twin.on(stage);

  @AfterEach
  void close() {
    stage.close();
  }

  @Test
  void readersRunSideBySide() {
    Actor first = reader(() -> pair.compare(reading)).runToHalt();
    reader(() -> pair.compare(other)).finish();
    first.finish();

    assertThat(reading.ways()).containsExactly("IDLE", "READING", "IDLE");
    assertThat(other.ways()).containsExactly("IDLE", "READING", "IDLE");
  }

  @Test
  void writerAwaitsTheSeats() {
    Actor reader = reader(() -> pair.compare(reading)).runToHalt();
    Actor writer = stage.actor("writer", () -> pair.increment(other));

    assertThat(writer.tryFinish()).isFalse();
    reader.finish();
    writer.finish();
    assertThat(pair.gaps).containsExactly(0L);
    assertThat(pair.plain()).containsExactly(1L, 1L);
  }

  @Test
  void readerThatSatUnseenGivesWayToTheWriter() {
    Actor reader = reader(() -> pair.compare(reading)).runTo(Step.SIT);
    stage.actor("writer", () -> pair.increment(other)).runToHalt();

    assertThat(reader.tryFinish()).isFalse();
    stage.finishAll();
    assertThat(pair.gaps).containsOnly(0L);
  }

  @Test
  void readerAwaitsTheOtherSeatsBeforeItWrites() {
    Actor reader = reader(() -> pair.compare(reading)).runToHalt();
    Actor writer = reader(() -> pair.increment(other));

    assertThat(writer.tryFinish()).isFalse();
    assertThat(pair.plain()).containsExactly(0L, 0L);
    reader.finish();
    writer.finish();
    assertThat(other.ways()).containsExactly("IDLE", "READING", "ALONE", "IDLE");
  }

  @Test
  void secondOfTwoReadersThatWriteStartsAgain() {
    Runnable slowly =
        () ->
            reading.atomic(
                () -> {
                  pair.compare(reading);
                  pair.increment(reading);
                });
    reader(slowly).runToHalt();
    assertThat(reader(() -> pair.increment(other)).tryFinish()).isFalse();
    stage.finishAll();

    assertThat(reading.ways()).startsWith("IDLE", "READING", "IDLE");

    assertThat(pair.plain()).containsExactly(2L, 2L);
  }

  @Test
  void readerThatOutstaysLeavesAtItsNextPoll() {
    Runnable loop =
        () -> {
          Stage.halt();
          reading.poll();
        };
    Actor reader = reader(() -> pair.compare(reading, loop)).runToHalt();
    Actor writer = stage.actor("writer", () -> pair.increment(other));
    reader.outstay();
    for (int look = 0; look <= 2 * Pause.SPINS; look++) {
      writer.runUntil(Actor::isWait);
    }

    assertThat(reader.tryFinish()).as("finishes ahead of the writer").isFalse();
    stage.finishAll();
    assertThat(reading.ways()).startsWith("IDLE", "READING", "IDLE", "LOGGED");
    assertThat(pair.gaps).containsOnly(0L);
  }

  private Actor reader(Runnable script) {
    return stage.actor(
        "reader",
        () -> {
          Twin.expectToRead();
          script.run();
        });
  }
}
