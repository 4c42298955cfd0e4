package dev.tacit.conformance.reading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Rehearsed;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A class initializer that a reader sets off may start a transaction. That evicts the reader, which
 * it would otherwise wait for. Only code that is called as it is can set one off so: a twin ends
 * the reading before it initializes a class.
 */
class EvictedReaderTest extends Scenario {
  private static final Box BOX = new Box();

  private static final class Writes {
    static final long SEEN = Stm.atomic(() -> ++BOX.value);
  }

  private static final class Reads {
    static final long SEEN = BOX.get();
  }

  private static final class TakesASnapshot {
    static final long SEEN = Stm.snapshot(() -> BOX.value);
  }

  @BeforeEach
  void emptyTheBox() {
    BOX.set(0);
  }

  @Test
  void itsWriteIsMadeOnceAndTheReaderRunsAgain() {
    assertThat(readAround(() -> probe.note(Writes.SEEN))).isEqualTo(11);
    assertThat(probe.notes()).containsExactly(1L);
    assertThat(BOX.value).isEqualTo(1);
  }

  @Test
  void itsTransactionLetsInAWriterThatWaitsForTheReader() {
    assertThat(readBeforeWriter(() -> probe.note(Reads.SEEN))).isEqualTo(11);
    assertThat(probe.notes()).as("from before or after the writer").containsAnyOf(0L, 1L);
  }

  @Test
  void itsSnapshotLetsInAWriterThatWaitsForTheReader() {
    assertThat(readBeforeWriter(() -> probe.note(TakesASnapshot.SEEN))).isEqualTo(11);
    assertThat(probe.notes()).as("from before or after the writer").containsAnyOf(0L, 1L);
  }

  private static long readBeforeWriter(Runnable initializing) {
    return readAround(
        () -> {
          Worker<?> writer = Worker.start(() -> BOX.add(1)).behindReader();
          initializing.run();
          writer.join();
        });
  }

  /** Returns the box's value before and after the initializer, as two digits. */
  private static long readAround(Runnable initializing) {
    Rehearsed reader =
        new Rehearsed(
            trail -> {
              long before = BOX.value;
              trail.pause(initializing);
              return 10 * before + BOX.value;
            });
    long read = reader.runAsReader();
    assertThat(reader.attempts()).startsWith("READING EVICTED");
    return read;
  }
}
