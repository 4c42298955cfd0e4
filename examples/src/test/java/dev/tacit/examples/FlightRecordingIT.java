package dev.tacit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the manual's recipe for a flight recording. */
class FlightRecordingIT {
  @Test
  void recordsAbortsWaitsAndOnRequestCommits(@TempDir Path directory) throws Exception {
    Path file = directory.resolve("run.jfr");
    Run.java(
            System.getProperty("java.home"),
            "Pipeline",
            "-javaagent:" + Run.AGENT + "=diagnostics=on",
            "-XX:StartFlightRecording:filename=" + file + ",+dev.tacit.Commit#enabled=true")
        .cleanOutput();
    assertThat(RecordingFile.readAllEvents(file))
        .filteredOn(event -> event.getEventType().getName().startsWith("dev.tacit."))
        .map(event -> tuple(event.getEventType().getName(), event.getString("method")))
        .contains(
            tuple("dev.tacit.Abort", "Pipeline.ship"),
            tuple("dev.tacit.Wait", "Pipeline.ship"),
            tuple("dev.tacit.Commit", "Pipeline.packOne"));
  }
}
