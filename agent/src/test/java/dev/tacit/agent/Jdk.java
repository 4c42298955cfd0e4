package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JDK that compiles the programs in {@code src/test/programs} and runs them with the agent. */
record Jdk(Path home, int version) {
  static final Path AGENT = Path.of(System.getProperty("agent.jar"));
  static final Path OUTPUT = AGENT.resolveSibling("programs");

  private static final Path SOURCES = Path.of("src/test/programs");
  private static final List<Integer> RELEASES = List.of(8, 11, 17, 21, 25);
  private static final Map<Path, Path> COMPILED = new ConcurrentHashMap<>();

  /** What a process left behind. */
  record Run(int status, String out, String err) {}

  static Jdk running() {
    return at(System.getProperty("java.home"));
  }

  /** Returns the running JDK and those in {@code TACIT_TEST_JDKS}, one of each version. */
  static List<Jdk> all() {
    List<Jdk> all = new ArrayList<>(List.of(running()));
    String others = Objects.requireNonNullElse(System.getenv("TACIT_TEST_JDKS"), "");
    Arrays.stream(others.split(File.pathSeparator))
        .filter(home -> !home.isBlank())
        .map(Jdk::at)
        .filter(jdk -> all.stream().noneMatch(known -> known.version == jdk.version))
        .forEachOrdered(all::add);
    return all;
  }

  private static Jdk at(String home) {
    try {
      String release = Files.readString(Path.of(home, "release"));
      Matcher version = Pattern.compile("JAVA_VERSION=\"(\\d+)").matcher(release);
      assertThat(version.find()).as(release).isTrue();
      return new Jdk(Path.of(home), Integer.parseInt(version.group(1)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Integer> releases() {
    return RELEASES.stream().filter(release -> release <= version).toList();
  }

  /** Returns the cases up to this release, compiled for it by this JDK. */
  Path cases(int release) {
    return compile(
        "jdk" + version + "/release" + release,
        release,
        RELEASES.stream().filter(r -> r <= release).map(r -> SOURCES.resolve("java" + r)));
  }

  /** Returns the harness and the scenarios, compiled against the agent's jar alone. */
  static Path harness() {
    return running().compile("harness", 17, Stream.of(SOURCES.resolve("harness")));
  }

  private Path compile(String name, int release, Stream<Path> directories) {
    return COMPILED.computeIfAbsent(
        OUTPUT.resolve(name),
        output -> {
          List<String> arguments = new ArrayList<>(List.of("-J-XX:TieredStopAtLevel=1", "-nowarn"));
          arguments.addAll(List.of("--release", "" + release, "-encoding", "UTF-8"));
          arguments.add(release == 11 ? "-g" : "-g:source,lines"); // with and without locals' names
          arguments.addAll(List.of("-cp", AGENT.toString(), "-d", output.toString()));
          directories.forEach(directory -> arguments.addAll(sourcesIn(directory)));
          Run javac = run("javac", arguments);
          assertThat(javac.status).as(javac.err).isZero();
          return output;
        });
  }

  private static List<String> sourcesIn(Path directory) {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.map(Path::toString).filter(file -> file.endsWith(".java")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs Java with the agent and its options, the harness, and then these arguments. */
  Run java(String options, List<String> arguments) {
    List<String> all = new ArrayList<>(List.of("-ea", "-Xmx64m", "-cp", harness().toString()));
    // Twins of the JDK's classes are in the boot loader, which is not verified by default.
    all.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"));
    if (version >= 23) {
      all.add("--sun-misc-unsafe-memory-access=deny");
    }
    all.add("-javaagent:" + AGENT + "=" + options);
    all.addAll(arguments);
    return run("java", all);
  }

  /** Returns the flag for an agent whose class is in the harness. */
  static String otherAgent(Path directory, String className) throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.putValue("Premain-Class", className);
    attributes.putValue("Can-Redefine-Classes", "true");
    attributes.putValue("Can-Retransform-Classes", "true");
    Path jar = directory.resolve("other-agent.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return "-javaagent:" + jar;
  }

  Run run(String tool, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin").resolve(tool).toString()));
    command.addAll(arguments);
    try {
      Path out = Files.createTempFile(Files.createDirectories(OUTPUT), tool, ".out");
      Path err = Files.createTempFile(OUTPUT, tool, ".err");
      ProcessBuilder builder = new ProcessBuilder(command);
      builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        assertThat(process.waitFor(3, TimeUnit.MINUTES))
            .as("%s ends; see %s", command, out)
            .isTrue();
      } finally {
        process.destroyForcibly();
      }
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(command.toString(), e);
    }
  }

  @Override
  public String toString() {
    return "JDK " + version;
  }
}
