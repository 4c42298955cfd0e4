package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the agent tells its user. */
class MessagesIT {
  private static final List<String> NOISY = List.of("scenarios.Noisy");
  private static final String CALL = "java.util.concurrent.atomic.AtomicInteger.incrementAndGet()";

  @ParameterizedTest
  @MethodSource("dev.tacit.agent.Jdk#all")
  void warnsOnceForEachLineWithTheChain(Jdk jdk) {
    Jdk.Run run = jdk.java("", NOISY);

    assertThat(run.out().lines()).containsExactly("count 6, calls 7");
    assertThat(run.err().lines().filter(line -> line.startsWith("tacit: ")))
        .satisfiesExactly(
            first -> assertThat(first).contains(CALL + " at Noisy.java:18", "Stm.afterCommit"),
            second -> assertThat(second).contains(CALL + " at Noisy.java:27"));
    assertThat(run.err())
        .containsPattern(
            "at java.*forEach\\(.*\\s+at scenarios.Noisy.throughTheJdk\\(Noisy.java:18");
  }

  @Test
  void refusalRollsBackPastHandlersAndNamesTheCall() {
    Jdk.Run run = Jdk.running().java("irrevocable=refuse", NOISY);

    assertThat(run.out()).contains(CALL + " at Noisy.java:18", CALL + " at Noisy.java:27");
    assertThat(run.out().lines()).endsWith("count 0, calls 1");
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.tacit.agent.Jdk#all")
  void aClassThatCannotBeProtectedDoesNotLoad(Jdk jdk) {
    Jdk.Run run = jdk.java("", List.of("harness.Checks", "scenarios.Unloadable"));

    assertThat(run.out().lines().filter(line -> !line.endsWith("\t"))).containsExactly("finished");
    assertThat(run.err().lines().distinct())
        .hasSize(4)
        .allMatch(line -> line.startsWith("tacit: cannot load "));
  }

  @Test
  void aClassLoadedBeforeTheAgentStopsStartUp(@TempDir Path directory) throws IOException {
    String early = Jdk.otherAgent(directory, "scenarios.Noisy");
    String classPath = Jdk.harness() + File.pathSeparator + Jdk.AGENT;
    Jdk.Run run =
        Jdk.running()
            .run("java", List.of(early, "-javaagent:" + Jdk.AGENT, "-cp", classPath, NOISY.get(0)));

    assertThat(run.status()).isOne();
    assertThat(run.err().lines()).singleElement().asString().contains("scenarios.Noisy", "ahead");
  }

  @Test
  void aBadOptionGivesOneLine() {
    Jdk.Run run = Jdk.running().java("engine=steam", NOISY);

    assertThat(run.status()).isOne();
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines()).singleElement().asString().contains("steam", "wstm", "dstm");
  }

  @Test
  void dumpKeepsStubsAndTwins(@TempDir Path directory) throws IOException {
    Jdk.Run run = Jdk.running().java("irrevocable=allow,dump=" + directory, NOISY);

    assertThat(run.err()).isEmpty();
    try (Stream<Path> files = Files.list(directory.resolve("scenarios"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .contains("Noisy.class")
          .anyMatch(name -> name.startsWith("Noisy$$Tx"));
    }
  }

  @Test
  void aDumpDirectoryThatCannotBeMadeGivesOneLine(@TempDir Path directory) throws IOException {
    Path file = Files.createFile(directory.resolve("file"));
    Jdk.Run run = Jdk.running().java("dump=" + file, NOISY);

    assertThat(run.status()).isOne();
    assertThat(run.err().lines()).singleElement().asString().contains("dump=" + file);
  }
}
