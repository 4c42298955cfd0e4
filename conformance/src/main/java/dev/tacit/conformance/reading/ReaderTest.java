package dev.tacit.conformance.reading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Failure;
import dev.tacit.conformance.kit.Latch;
import dev.tacit.conformance.kit.Probe;
import dev.tacit.conformance.kit.Rehearsed;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.conformance.kit.Worker;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.conformance.Trail;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A reader runs beside other readers with plain loads, and beside no writer. */
class ReaderTest extends Scenario {
  private final Box box = new Box();
  private volatile long announced;

  @Test
  void readersRunBesideEachOtherAndMayWriteWhatTheyMake() {
    box.set(3);
    Latch together = new Latch(2);
    List<Rehearsed> readers =
        runTwo(
            trail -> {
              Box own = new Box();
              own.add(box.value);
              trail.pause(together::meet);
              return own.value + box.value;
            },
            6,
            6);
    assertThat(readers).allSatisfy(r -> assertThat(r.attempts()).containsExactly("READING"));
  }

  @Test
  void aWriterWaitsUntilTheReaderHasLeft() {
    CompletableFuture<Worker<?>> writer = new CompletableFuture<>();
    Rehearsed reader =
        new Rehearsed(
            trail -> {
              long before = box.value;
              trail.pause(() -> writer.complete(Worker.start(() -> box.add(1)).behindReader()));
              return box.value - before;
            });
    assertThat(reader.runAsReader()).isZero();
    assertThat(reader.attempts()).containsExactly("READING");
    writer.join().join();
    assertThat(box.value).isEqualTo(1);
  }

  @Test
  void aReaderThatWritesGoesOnAlone() {
    Rehearsed reader = new Rehearsed(trail -> ++box.value);
    assertThat(reader.runAsReader()).isEqualTo(1);
    assertThat(reader.attempts()).containsExactly("READING ALONE");
    assertThat(Worker.call(box::take).join()).isEqualTo(1);
  }

  @Test
  @SuppressWarnings("NonAtomicVolatileUpdate") // The transaction makes it atomic.
  void aReaderThatWritesAVolatileFieldGoesOnAlone() {
    Rehearsed reader = new Rehearsed(trail -> ++announced);
    assertThat(reader.runAsReader()).isEqualTo(1);
    assertThat(reader.attempts()).containsExactly("READING ALONE");
    assertThat(announced).isEqualTo(1);
  }

  @Test
  void ofTwoReadersThatWriteOneRunsAgain() {
    Latch together = new Latch(2);
    List<Rehearsed> readers =
        runTwo(
            trail -> {
              long seen = box.value;
              trail.pause(together::meet);
              box.value = seen + 1;
              return seen;
            },
            0,
            1);
    assertThat(readers)
        .extracting(reader -> reader.attempts().get(0))
        .containsExactlyInAnyOrder("READING ALONE", "READING");
    assertThat(box.value).isEqualTo(2);
  }

  @Test
  void aReaderThatThrowsLetsWritersIn() {
    Rehearsed reader = new Rehearsed(trail -> fail(trail, box.value));
    assertFails(reader::runAsReader);
    assertThat(reader.attempts()).containsExactly("READING");
    Worker.run(() -> box.add(1));
    assertThat(box.value).isEqualTo(1);
  }

  @Test
  void aReaderThatWritesAndThrowsIsUndone() {
    Rehearsed reader = new Rehearsed(trail -> fail(trail, ++box.value));
    assertFails(reader::runAsReader);
    assertThat(reader.attempts()).containsExactly("READING ALONE");
    assertThat(Worker.call(box::get).join()).isZero();
  }

  @Test
  void aReaderThatRetriesIsWokenByAWriter() {
    box.value = 1;
    Rehearsed reader = new Rehearsed(trail -> box.take());
    box.value = 0;
    Worker<Long> taker = Worker.call(reader::runAsReader).asleep();
    box.set(2);
    assertThat(taker.join()).isEqualTo(2);
    assertThat(reader.attempts()).startsWith("READING");
    assertThat(box.value).isZero();
  }

  @Test
  void aReadersOutsideCallMayWaitForAWriter() {
    Probe rehearsal = new Probe();
    rehearsal.interfere(() -> {});
    Rehearsed reader =
        new Rehearsed(
            trail -> {
              long before = box.value;
              (trail.isStarted() ? probe : rehearsal).interfere(() -> box.add(1));
              return 10 * before + box.value;
            });
    assertThat(reader.runAsReader()).isEqualTo(11);
    assertThat(reader.attempts()).startsWith("READING").hasSizeGreaterThan(1);
  }

  @Test
  void aReaderBecomesIrrevocableOnlyOnceTheOthersHaveLeft() {
    Rehearsed irrevocable =
        new Rehearsed(
            trail -> {
              Stm.irrevocable();
              return ++box.value;
            });
    CompletableFuture<Worker<Long>> other = new CompletableFuture<>();
    Rehearsed reader =
        new Rehearsed(
            trail -> {
              trail.pause(
                  () -> other.complete(Worker.call(irrevocable::runAsReader).behindReader()));
              return box.value;
            });
    assertThat(reader.runAsReader()).isZero();
    assertThat(other.join().join()).isEqualTo(1);
    assertThat(irrevocable.attempts()).containsExactly("READING FINAL");
  }

  private static long fail(Trail trail, long value) {
    trail.noteMove();
    Failure.raise();
    return value;
  }

  private static List<Rehearsed> runTwo(Function<Trail, Long> body, long result, long other) {
    List<Rehearsed> readers = List.of(new Rehearsed(body), new Rehearsed(body));
    List<Worker<Long>> workers = readers.stream().map(r -> Worker.call(r::runAsReader)).toList();
    assertThat(workers).extracting(Worker::join).containsExactlyInAnyOrder(result, other);
    return readers;
  }
}
