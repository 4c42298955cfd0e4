package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What was written for a release keeps working. The files of a release are never edited. */
class ReleasedIT {
  private static final Path RELEASE = Path.of("src/test/released/0.1.0");

  private static final List<String> OUTPUT =
      List.of(
          "total 400, moves 2000",
          "undone: {tea=1}",
          "either: right",
          "timed out: true",
          "hooks: [rolled back, committed]",
          "explicit: 7 8 [9] 10",
          "structures: {a=2} [b] [c] 3 1",
          "counted: true");

  @TempDir static Path classes;

  @BeforeAll
  static void compile() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASE)) {
      Stream<Object> flags = Stream.of("--release", "17", "-cp", Jars.AGENT, "-d", classes);
      Archive.tool(
          "javac",
          Stream.concat(flags, files.filter(file -> file.toString().endsWith(".java"))).toArray());
    }
  }

  @Test
  void noPublicMemberIsGoneOrChanged() throws Exception {
    List<String> released = Files.readAllLines(RELEASE.resolve("signatures.txt"));
    Set<String> current = Signatures.of(Jars.AGENT);
    assertThat(released).isNotEmpty().filteredOn(fact -> !current.contains(fact)).isEmpty();
  }

  @OnEachSetup
  void aProgramRunsWithEveryOption(Setup setup, @TempDir Path dump) throws Exception {
    String options =
        "manager=karma-ab,irrevocable=refuse,nontransactional=released.Meter,diagnostics=off,"
            + "nonblocking=false,maxattempts=8,budget=100000,orecs=1024,seed=1,dump="
            + dump;
    assertThat(run(setup.withAgent(options))).isEqualTo(OUTPUT);
  }

  @OnEachSetup
  void aStrangersEngineAndManagerRunIt(Setup setup) throws Exception {
    for (String turns : List.of("NEVER", "WHEN_FASTER")) {
      Launch launch =
          setup.withAgent("engine=striped,manager=patient,nontransactional=released.Meter");
      assertThat(run(launch.flags("-Dstriped.turns=" + turns)))
          .containsSequence(OUTPUT)
          .endsWith("the engine committed: true");
    }
  }

  private static List<String> run(Launch launch) throws Exception {
    return launch
        .flags("-cp", Launch.path(Stream.of(classes, RELEASE)), "released.Program")
        .run()
        .lines();
  }
}
