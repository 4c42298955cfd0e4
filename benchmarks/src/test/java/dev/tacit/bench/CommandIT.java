package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.bench.catalog.Jobs;
import dev.tacit.bench.costs.Launch;
import dev.tacit.bench.plan.Main;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command as the script does, with real forks. */
class CommandIT {
  @TempDir Path directory;

  private String bench(int status, String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Djmh.ignoreLock=true"));
    command.add("-Dbench.agent=" + Contender.agentJar());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("--smoke", "--out=" + directory));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  /** The experiment refuses DSTM, which shows that the options reach the fork's agent. */
  @Test
  void aFailedCellFailsTheCommandButNotTheOtherCells() throws Exception {
    String merging = "tacit:engine=wstm-merge,nonblocking=true,orecs=16";

    String output = bench(1, "steal-1", "tacit:engine=dstm", merging);

    assertThat(output).contains("FAILED: steal-1, tacit:engine=dstm", "peak extra entries");
    assertThat(Files.readString(directory.resolve("custom.log"))).contains("needs engine=wstm");
    assertThat(Files.readString(directory.resolve("custom.json")))
        .contains("tacit-agent.jar=engine=wstm-merge,nonblocking=true,orecs=16");
  }

  @Test
  void aColdJvmThatFailsFailsItsCellAndARivalsFigureIsReused() throws Exception {
    bench(0, "cold-matrix", "synchronized");
    bench(1, "cold-matrix", "tacit:engine=absent", "--reuse");

    assertThat(Files.readString(directory.resolve("custom.log"))).contains("absent");
    assertThat(Files.readString(directory.resolve("custom.json")))
        .contains("\"contender\":\"synchronized\"", "\"reused\":true");
  }

  @Test
  void aDirectRunPrintsItsRateAndTheJvmsOwnOutput() throws Exception {
    String output = bench(0, "bank-inside", "--direct=1", "--jvm=-XX:+PrintCommandLineFlags");

    assertThat(output).contains("-XX:+PrintCommandLineFlags").containsPattern("\\d/s");
  }

  @Test
  void aNewJvmReportsItsFirstCall() {
    Job launch = Jobs.create("first-call", new Jobs.Order(Contender.parse("tacit"), 1, 100));
    assertThatThrownBy(launch::check).hasMessageStartingWith("Broken invariant");

    launch.work(0);

    launch.check();
    assertThat(launch.gauges().get(Launch.FIRST_CALL_MILLIS)).isPositive();
  }
}
