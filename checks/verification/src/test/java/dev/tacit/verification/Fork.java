package dev.tacit.verification;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What another JVM left behind. Tests run in the module's directory. */
public record Fork(int status, String output) {
  private static final Path AGENT = Path.of("../../agent/target/tacit-agent.jar");
  private static final Path TESTS = Path.of("target/test-classes");
  private static final int MINUTES = 5;

  /** Runs a program of this module as users run theirs, with the agent's jar and nothing else. */
  public static Fork underAgent(String options, List<String> flags, Class<?> main, String... args)
      throws IOException, InterruptedException {
    return underAgent(List.of(), options, flags, main, args);
  }

  static Fork underAgent(
      List<Path> ahead, String options, List<String> flags, Class<?> main, String... args)
      throws IOException, InterruptedException {
    List<String> all = new ArrayList<>(flags);
    all.add("-javaagent:" + AGENT + "=" + options);
    return run(all, classPath(ahead, TESTS.toString()), main, args);
  }

  /** Runs tests on a {@link dev.tacit.verification.stage.Stage}, with some classes replaced. */
  static Fork ofTests(List<Path> ahead, String... tests) throws IOException, InterruptedException {
    List<String> flags = List.of("-Ddev.tacit.steps=true", "-XX:TieredStopAtLevel=1");
    return run(flags, classPath(ahead, System.getProperty("java.class.path")), Launch.class, tests);
  }

  private static String classPath(List<Path> ahead, String rest) {
    StringBuilder path = new StringBuilder();
    ahead.forEach(directory -> path.append(directory).append(File.pathSeparator));
    return path + rest;
  }

  private static Fork run(List<String> flags, String classPath, Class<?> main, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(args));
    Path log = Files.createTempFile("tacit-verification", ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      if (!process.waitFor(MINUTES, TimeUnit.MINUTES)) {
        throw new IllegalStateException(main + " did not end:\n" + Files.readString(log));
      }
      return new Fork(process.exitValue(), Files.readString(log));
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
