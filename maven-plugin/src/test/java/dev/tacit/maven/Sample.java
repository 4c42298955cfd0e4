package dev.tacit.maven;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A copy of the sample project, built by Maven against a scratch repository. */
final class Sample {
  static final String VERSION = System.getProperty("own.version");

  private static final Path ROOT = Path.of("..");
  private static final Path REPOSITORY = Path.of("target", "scratch repository").toAbsolutePath();

  private final Path home;

  record Build(int status, String log) {}

  Sample(Path work) throws IOException {
    home = work.resolve("my shop");
    Path original = ROOT.resolve("examples/sample");
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.map(original::relativize).toList()) {
        if (!file.startsWith("target")) {
          Files.copy(original.resolve(file), home.resolve(file));
        }
      }
    }
  }

  /** Puts a module's pom, and the jar that holds a class, in the scratch repository. */
  static void install(String module, String artifact, Class<?> member)
      throws IOException, URISyntaxException {
    Path folder =
        Files.createDirectories(REPOSITORY.resolve("dev/tacit/" + artifact + "/" + VERSION));
    String name = artifact + "-" + VERSION;
    Path pom = ROOT.resolve(module).resolve("pom.xml");
    Files.copy(pom, folder.resolve(name + ".pom"), REPLACE_EXISTING);
    if (member != null) {
      Path jar = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      Files.copy(jar, folder.resolve(name + ".jar"), REPLACE_EXISTING);
    }
  }

  /** Declares a release of the API that has only a pom. */
  static void installOtherApi(String version) throws IOException {
    Path folder = Files.createDirectories(REPOSITORY.resolve("dev/tacit/stm-api/" + version));
    Files.writeString(
        folder.resolve("stm-api-" + version + ".pom"),
        """
        <project><modelVersion>4.0.0</modelVersion>
        <groupId>dev.tacit</groupId><artifactId>stm-api</artifactId><version>%s</version></project>
        """
            .formatted(version));
  }

  Path file(String name) {
    return home.resolve(name);
  }

  /** Replaces the first match of a pattern in the pom. */
  void editPom(String pattern, String replacement) throws IOException {
    String pom = Files.readString(file("pom.xml"));
    assertThat(pom).containsPattern(pattern);
    Files.writeString(file("pom.xml"), pom.replaceFirst(pattern, replacement));
  }

  Build maven(String... arguments) throws IOException, InterruptedException {
    String script = File.separatorChar == '/' ? "mvn" : "mvn.cmd";
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("maven.home"), "bin", script).toString());
    command.addAll(List.of("--batch-mode", "--no-transfer-progress", "--global-settings"));
    command.add(Path.of("src/test/resources/settings.xml").toAbsolutePath().toString());
    command.add("-Dcache=" + Path.of(System.getProperty("own.repository")).toUri());
    command.add("-Dmaven.repo.local=" + REPOSITORY);
    command.addAll(List.of(arguments));
    Path log = home.resolveSibling("log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    builder.environment().remove("MAVEN_BASEDIR");
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(5, MINUTES)).as("%s ends", command).isTrue();
      return new Build(process.exitValue(), Files.readString(log));
    } finally {
      process.destroyForcibly().waitFor();
    }
  }
}
