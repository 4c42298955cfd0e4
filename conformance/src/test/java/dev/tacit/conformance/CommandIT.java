package dev.tacit.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The documented command, on engines from another class path entry. The suite must catch both. */
class CommandIT {
  private static String run(int status, String... arguments) throws Exception {
    Path classes =
        Path.of(BrokenEngine.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String classPath =
        String.join(
            File.pathSeparator,
            ConformanceIT.CLASS_PATH,
            classes.toString(),
            classes.resolve("broken").toString());
    String java = Jdk.available().get(0).java().toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", classPath, Main.class.getName()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  @ParameterizedTest
  @CsvSource({
    "dirty-reads, InconsistentReadTest, InconsistentReadTest.fieldsOfTwoObjects",
    "blind-commits, WriteSkewTest, WriteSkewTest.twoAccountsWithOneLimit"
  })
  void aFaultyEngineFailsByName(String engine, String suite, String test) throws Exception {
    assertThat(run(1, "--engine=" + engine, "--only=" + suite))
        .contains("FAILED engine=" + engine, test + " failed:");
  }

  @Test
  void aSoundEnginePasses() throws Exception {
    assertThat(run(0, "--engine=global-lock", "--only=MisuseTest"))
        .contains("ok     engine=global-lock", " passed, 0 failed");
  }

  @Test
  void aMistakeInTheCommandIsExplained() throws Exception {
    assertThat(run(2, "--engine=mine")).contains("'mine'", "wstm", "META-INF/services");
    assertThat(run(2, "--fast")).contains("Unknown argument --fast", "Usage");
    assertThat(run(2, "--only=Nonesuch")).contains("No suite", "Nonesuch");
  }
}
