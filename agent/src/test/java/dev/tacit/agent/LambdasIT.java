package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares lambdas and method references in transactions with the same in plain code. */
class LambdasIT {
  /** A step of this size meets each conversion once, with the kinds of reference in turn. */
  private static final int KINDS = 11;

  /** Makes every kind of reference meet every conversion, which takes a minute. */
  private static final boolean FULL = Boolean.getBoolean("lambdas.full");

  @TempDir static Path directory;

  @BeforeAll
  static void compile() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-J-XX:TieredStopAtLevel=1", "-nowarn"));
    arguments.addAll(List.of("--release", "17", "-cp", Jdk.AGENT.toString()));
    arguments.addAll(List.of("-d", directory.resolve("classes").toString()));
    for (Map.Entry<String, String> file : LambdaSources.all().entrySet()) {
      arguments.add(
          Files.writeString(directory.resolve(file.getKey()), file.getValue()).toString());
    }
    try (Stream<Path> files = Files.list(Path.of("src/test/programs/lambdas/lambdas"))) {
      files.map(Path::toString).forEachOrdered(arguments::add);
    }
    Jdk.Run javac = Jdk.running().run("javac", arguments);
    assertThat(javac.status()).as(javac.err()).isZero();
  }

  /** The flags change where the JVM keeps a method, and how it has rewritten its code. */
  static Stream<Arguments> configurations() {
    return Jdk.all().stream()
        .flatMap(
            jdk ->
                Stream.of(
                    arguments(jdk, "wstm", KINDS, List.of()),
                    arguments(
                        jdk,
                        "dstm",
                        7 * KINDS,
                        List.of(
                            "-Xshare:off",
                            "-XX:-UseCompressedOops",
                            jdk.version() >= 25
                                ? "-XX:+UseCompactObjectHeaders"
                                : "-XX:-UseCompressedClassPointers"))));
  }

  @ParameterizedTest(name = "{0}, {1} {3}")
  @MethodSource("configurations")
  void agreeWithPlainJava(Jdk jdk, String engine, int step, List<String> flags) throws IOException {
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    arguments.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"));
    arguments.add(Jdk.otherAgent(directory, "lambdas.Early"));
    arguments.add("-javaagent:" + Jdk.AGENT + "=adaptive=false,irrevocable=allow,engine=" + engine);
    arguments.addAll(List.of("-cp", directory.resolve("classes").toString()));
    arguments.addAll(List.of("lambdas.Sweep", FULL ? "1" : "" + step));
    Jdk.Run run = jdk.run("java", arguments);
    assertThat(run.err()).isEmpty();
    assertThat(run.out().strip()).matches("\\d{3,} lambdas agree");
    assertThat(run.status()).isZero();
  }
}
