package dev.tacit.deployments;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A {@code java} command line. */
final class Launch {
  /** For runs that make thousands of twins and call each too seldom to repay the full compiler. */
  static final String[] THRIFTY = {"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn128m"};

  private static final int TIME_LIMIT_MINUTES = Matrix.FULL ? 30 : 5;

  private final List<String> command = new ArrayList<>();

  Launch(Path jdk) {
    command.add(jdk.resolve("bin").resolve("java").toString());
    if (!Matrix.FULL) {
      command.add("-XX:TieredStopAtLevel=1");
    }
  }

  /** How a run ended. */
  record Result(List<String> command, int status, String out, String err) {
    /** Returns the lines printed by a run that has to have succeeded with an empty stderr. */
    List<String> lines() {
      assertThat(err).as("stderr of %s, which printed%n%s", this, out).isEmpty();
      assertThat(status).as("status of %s, which printed%n%s", this, out).isZero();
      return out.lines().toList();
    }

    @Override
    public String toString() {
      return String.join(" ", command);
    }
  }

  Launch flags(String... flags) {
    command.addAll(List.of(flags));
    return this;
  }

  /** Sets the class path to the test programs and these libraries. */
  Launch classPath(Path... libraries) {
    return flags("-cp", path(Stream.concat(Stream.of(Jars.PROGRAMS), Stream.of(libraries))));
  }

  static String path(Stream<Path> entries) {
    return entries.map(Path::toString).collect(joining(File.pathSeparator));
  }

  Result run(Class<?> main, Object... arguments) throws IOException, InterruptedException {
    flags(main.getName());
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    return run();
  }

  Result run() throws IOException, InterruptedException {
    Path out = Files.createTempFile("tacit", ".out");
    Path err = Files.createTempFile("tacit", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    // The launcher announces these on stderr.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    Process process = builder.start();
    try {
      boolean ended = process.waitFor(TIME_LIMIT_MINUTES, MINUTES);
      assertThat(ended).as("%s ends; it printed%n%s", command, Files.readString(err)).isTrue();
      return new Result(command, process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly().waitFor();
      Files.delete(out);
      Files.delete(err);
    }
  }
}
