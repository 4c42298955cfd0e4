package dev.tacit.examples;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What a program did in a process of its own. */
record Run(int status, String out, String err) {
  static final Path ROOT = Path.of("").toAbsolutePath().getParent();
  static final Path AGENT = ROOT.resolve("agent/target/tacit-agent.jar");

  /** Returns the homes of this JDK and of those in {@code TACIT_TEST_JDKS}. */
  static Stream<String> jdks() {
    String others = System.getenv().getOrDefault("TACIT_TEST_JDKS", "");
    return Stream.concat(
            Stream.of(System.getProperty("java.home")),
            Arrays.stream(others.split(File.pathSeparator)))
        .filter(home -> !home.isBlank())
        .distinct();
  }

  /** Runs the {@code demo} script on what this build has packaged. */
  static Run demo(String jdk, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(ROOT.resolve("demo").toString(), "--no-build"));
    command.addAll(List.of(arguments));
    return of(jdk, command);
  }

  /** Runs an example with the agent's jar as a library, and as an agent only if a flag says so. */
  static Run java(String jdk, String example, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Path.of(jdk, "bin", "java").toString()));
    command.addAll(List.of(flags));
    String classPath = AGENT + File.pathSeparator + ROOT.resolve("examples/target/classes");
    command.addAll(List.of("-cp", classPath, "dev.tacit.examples." + example));
    return of(jdk, command);
  }

  private static Run of(String jdk, List<String> command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("tacit-example", ".out");
    Path err = Files.createTempFile("tacit-example", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().put("JAVA_HOME", jdk);
    Process process = builder.start();
    try {
      boolean ended = process.waitFor(120, SECONDS);
      assertThat(ended).as("%s ends; it printed %s", command, Files.readString(err)).isTrue();
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Returns the output, after checking that the program succeeded with no warning. */
  List<String> cleanOutput() {
    assertThat(err).isEmpty();
    assertThat(status).as(out).isZero();
    return out.lines().toList();
  }
}
