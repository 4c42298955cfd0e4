package dev.tacit.conformance;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDK to test on. */
record Jdk(Path home, int feature) {
  private static final String VARIABLE = "TACIT_TEST_JDKS";
  private static final Pattern VERSION = Pattern.compile("(?m)^JAVA_VERSION=\"(\\d+)");

  /** Returns the running JDK, then those that the environment variable names. */
  static List<Jdk> available() throws IOException {
    Path running = Path.of(System.getProperty("java.home")).toRealPath();
    List<Jdk> jdks = new ArrayList<>(List.of(new Jdk(running, Runtime.version().feature())));
    for (String home : System.getenv().getOrDefault(VARIABLE, "").split(File.pathSeparator, -1)) {
      if (!home.isBlank()) {
        jdks.add(at(Path.of(home)));
      }
    }
    return jdks.stream().distinct().toList();
  }

  static Jdk at(Path home) throws IOException {
    Path release = home.resolve("release");
    Matcher version = VERSION.matcher(Files.exists(release) ? Files.readString(release) : "");
    if (!version.find()) {
      throw new IllegalArgumentException(
          VARIABLE + " names " + home + ", which is not a JDK's home: it has no release file");
    }
    return new Jdk(home.toRealPath(), Integer.parseInt(version.group(1)));
  }

  Path java() {
    return home.resolve("bin").resolve("java");
  }

  boolean hasVirtualThreads() {
    return feature >= 21;
  }
}
