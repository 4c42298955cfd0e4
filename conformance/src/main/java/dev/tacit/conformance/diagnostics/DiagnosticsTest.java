package dev.tacit.conformance.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.conformance.kit.Probe;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.AbortCause;
import dev.tacit.stm.Stats;
import dev.tacit.stm.Stm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts by method and field, through {@code Stm.stats()} and the flight recorder. */
class DiagnosticsTest extends Scenario {
  private static void trade() {
    Shop shop = new Shop();
    shop.sell(new Probe());
    assertFails(shop::reject);
    shop.awaitDelivery();
    shop.print();
  }

  /** Returns commits, aborts, aborts by exception, aborts by retry, waits and irrevocables. */
  private static long[] counts(@Nullable Stats stats) {
    return stats == null
        ? new long[6]
        : new long[] {
          stats.commits(),
          stats.aborts(),
          stats.aborts(AbortCause.EXCEPTION),
          stats.aborts(AbortCause.RETRY),
          stats.waits(),
          stats.irrevocables()
        };
  }

  private static long[] growth(Stats before, Stats after, Function<Stats, @Nullable Stats> part) {
    long[] growth = counts(part.apply(after));
    long[] earlier = counts(part.apply(before));
    Arrays.setAll(growth, i -> growth[i] - earlier[i]);
    return growth;
  }

  @Test
  void eachOutermostMethodHasItsOwnCounts() {
    Stats before = Stm.stats();
    trade();
    Stats after = Stm.stats();
    Function<String, long[]> of = name -> growth(before, after, all -> all.methods().get(name));
    assertThat(of.apply("Shop.sell")).containsExactly(1, 1, 0, 0, 0, 0);
    assertThat(of.apply("Shop.deliver")).containsExactly(1, 0, 0, 0, 0, 0);
    assertThat(of.apply("Shop.reject")).containsExactly(0, 1, 1, 0, 0, 0);
    assertThat(of.apply("Shop.awaitDelivery")).containsExactly(1, 1, 0, 1, 1, 0);
    assertThat(of.apply("Shop.print")).containsExactly(1, 0, 0, 0, 0, 1);
    assertThat(growth(before, after, all -> all)).containsExactly(4, 3, 1, 1, 1, 1);
  }

  @Test
  void eachOutermostOrElseHasItsOwnName() {
    Stm.orElse(() -> 1, () -> 2);
    Stm.orElse(() -> 3, () -> 4);
    assertThat(Stm.stats().methods().keySet())
        .filteredOn(name -> name.contains("eachOutermostOrElseHasItsOwnName"))
        .hasSize(2);
  }

  @Test
  void theFieldThatIsFoughtOverIsNamed() {
    trade();
    Stats stats = Stm.stats();
    assertThat(stats.hotFields()).containsOnlyKeys("Stock.count");
    assertThat(Objects.requireNonNull(stats.methods().get("Shop.sell")).hotFields())
        .isEqualTo(stats.hotFields());
  }

  @Test
  void aLambdaIsNamedAfterItsLine() {
    Stm.atomic(() -> {});
    assertThat(Stm.stats().methods().keySet())
        .anyMatch(name -> name.matches(".*aLambdaIsNamed.*\\(DiagnosticsTest.java:\\d+\\)"));
  }

  @Test
  void theFlightRecorderGetsEachEvent(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("tacit.jfr");
    try (Recording recording = new Recording()) {
      Stream.of("Commit", "Abort", "Wait", "Irrevocable")
          .forEach(name -> recording.enable("dev.tacit." + name));
      recording.start();
      trade();
      recording.stop();
      recording.dump(file);
    }
    assertThat(RecordingFile.readAllEvents(file))
        .extracting(DiagnosticsTest::describe)
        .contains(
            "dev.tacit.Commit Shop.deliver",
            "dev.tacit.Abort Shop.sell CONFLICT Stock.count",
            "dev.tacit.Abort Shop.reject EXCEPTION null",
            "dev.tacit.Wait Shop.awaitDelivery",
            "dev.tacit.Irrevocable Shop.print");
  }

  private static String describe(RecordedEvent event) {
    return Stream.of("method", "cause", "field")
        .filter(event::hasField)
        .map(field -> " " + event.getString(field))
        .reduce(event.getEventType().getName(), String::concat);
  }
}
