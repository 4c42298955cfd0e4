package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Small projects that a test writes, compiles and guards. */
final class Snippets {
  private Snippets() {}

  /** Compiles the classes of one package into a folder. A public one has to be named Api. */
  static Path compile(Path folder, String packageName, String classes, Path... libraries)
      throws IOException {
    Path sources = Files.createTempDirectory(Files.createDirectories(folder).getParent(), "src");
    String header = "package " + packageName + "; import dev.tacit.stm.*;\n";
    Path source = Files.writeString(sources.resolve("Api.java"), header + classes);
    String classPath = Launch.path(Stream.concat(Stream.of(Jars.API), Stream.of(libraries)));
    Archive.tool("javac", "-g", "-proc:none", "-cp", classPath, "-d", folder, source);
    return folder;
  }

  static Launch.Result guard(Object... arguments) throws IOException, InterruptedException {
    return guardOn(Path.of(System.getProperty("java.home")), arguments);
  }

  static Launch.Result guardOn(Path jdk, Object... arguments)
      throws IOException, InterruptedException {
    return new Launch(jdk)
        .flags(Launch.THRIFTY)
        .flags("-jar", Jars.AGENT.toString(), "guard")
        .flags(Stream.of(arguments).map(String::valueOf).toArray(String[]::new))
        .run();
  }

  /** Runs a main class with nothing but these on the class path. */
  static Launch.Result run(Launch launch, String main, Path... classPath)
      throws IOException, InterruptedException {
    return launch.flags(Launch.THRIFTY).flags("-cp", Launch.path(Stream.of(classPath)), main).run();
  }

  /** Returns the first word of each report of misuse, without its place and package. */
  static List<String> culprits(Launch.Result result) {
    assertThat(result.status()).as(result.err()).isOne();
    List<String> culprits = new ArrayList<>();
    for (String line : result.err().lines().toList()) {
      if (!line.contains("not on the class path")) {
        culprits.add(line.replaceFirst("^tacit: .*?: \\w+\\.([^ (]+).*", "$1"));
      }
    }
    return culprits;
  }

  /** Returns the contents of every file below a folder. */
  static Map<Path, String> contents(Path folder) throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return contents;
  }
}
