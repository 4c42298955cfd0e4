package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the programs on every JDK and engine. One process runs many cases, and reports on each. */
class ProgramsIT {
  /** Without {@code adaptive=false}, a lone thread soon bypasses the engine. */
  private static final List<String> CONFIGURATIONS =
      List.of(
          "engine=wstm", "engine=wstm,adaptive=false", "engine=dstm", "engine=dstm,adaptive=false");

  /** Runs every configuration on every JDK, and the cases as compiled for every release. */
  private static final boolean FULL = Boolean.getBoolean("programs.full");

  private static final ExecutorService FORKS = Executors.newFixedThreadPool(2);

  @AfterAll
  static void stopForking() {
    FORKS.shutdownNow();
  }

  @TestFactory
  Stream<DynamicNode> transactionsAgreeWithPlainJava() {
    return everywhere(
        (jdk, configuration) -> {
          // A snapshot's twins are the same on each engine, and take a third of a run to make.
          boolean snapshots = FULL || configuration.startsWith("engine=wstm");
          List<String> arguments = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-Xmx192m"));
          arguments.addAll(List.of("-Dsnapshots=" + snapshots, "harness.Differential"));
          // What a release changes is the twins, not the engines, so one run takes them all. Those
          // from 17 on differ little.
          List<Integer> releases = jdk.releases();
          int first = configuration.equals(CONFIGURATIONS.get(0)) ? 0 : releases.size() - 1;
          for (int release : releases.subList(first, releases.size())) {
            if (FULL || release < 17 || release == releases.get(releases.size() - 1)) {
              arguments.add(jdk.cases(release).toString());
            }
          }
          return jdk.java(configuration + ",irrevocable=refuse", arguments);
        });
  }

  @TestFactory
  Stream<DynamicNode> scenarios(@TempDir Path directory) throws IOException {
    List<String> arguments =
        List.of(
            Jdk.otherAgent(directory, "scenarios.ClassFiles"),
            "harness.Checks",
            "scenarios.AtomicMethods",
            "scenarios.Aborts",
            "scenarios.Initializers",
            "scenarios.Escapes",
            "scenarios.HalfTwinned",
            "scenarios.SharedConcurrent",
            "scenarios.Products",
            "scenarios.Callers",
            "scenarios.WideMethods",
            "scenarios.ClassFiles");
    String options =
        ",irrevocable=allow,nontransactional=scenarios.Escapes.Logger;scenarios.Escapes$Meter#tick"
            + ";java.util.concurrent.atomic.AtomicLongFieldUpdater";
    return everywhere((jdk, configuration) -> jdk.java(configuration + options, arguments));
  }

  /** No engine has a say in what is opaque, so one is enough. */
  @TestFactory
  Stream<DynamicNode> javaUtilStaysRevocable() {
    List<String> arguments =
        List.of("-XX:TieredStopAtLevel=1", "harness.Checks", "scenarios.JavaUtilSweep");
    return onEveryJdk(
        List.of("irrevocable=refuse"), (jdk, configuration) -> jdk.java(configuration, arguments));
  }

  /** Each configuration runs on one JDK, and each JDK gets both engines and both kinds of twin. */
  private static Stream<DynamicNode> everywhere(BiFunction<Jdk, String, Jdk.Run> program) {
    return onEveryJdk(CONFIGURATIONS, program);
  }

  private static Stream<DynamicNode> onEveryJdk(
      List<String> configurations, BiFunction<Jdk, String, Jdk.Run> program) {
    List<DynamicNode> nodes = new ArrayList<>();
    for (String configuration : configurations) {
      for (Jdk jdk : jdksFor(configuration)) {
        String name = jdk + ", " + configuration;
        var run = CompletableFuture.supplyAsync(() -> program.apply(jdk, configuration), FORKS);
        nodes.add(dynamicContainer(name, Stream.of(run).flatMap(r -> casesOf(name, r.join()))));
      }
    }
    return nodes.stream();
  }

  private static List<Jdk> jdksFor(String configuration) {
    List<Jdk> all = Jdk.all();
    int place = CONFIGURATIONS.indexOf(configuration);
    return FULL || place < 0 ? all : List.of(all.get(place % 3 == 0 ? all.size() - 1 : 0));
  }

  private static Stream<DynamicNode> casesOf(String where, Jdk.Run run) {
    List<DynamicNode> cases = new ArrayList<>();
    for (String line : run.out().lines().filter(line -> line.contains("\t")).toList()) {
      String name = line.substring(0, line.indexOf('\t'));
      String failure = line.substring(name.length() + 1).replace("\\n", "\n");
      cases.add(dynamicTest(name, () -> assertThat(failure).as(where + ": " + name).isEmpty()));
    }
    cases.add(
        dynamicTest(
            "finishes in silence",
            () -> {
              assertThat(run.err()).as(where).isEmpty();
              assertThat(run.out().lines()).as(where).hasSizeGreaterThan(1).endsWith("finished");
              assertThat(run.status()).as(where).isZero();
            }));
    return cases.stream();
  }
}
