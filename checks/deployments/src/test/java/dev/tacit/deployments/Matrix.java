package dev.tacit.deployments;

import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.support.ParameterDeclarations;

/**
 * The JDKs and engines that a test runs on. With {@code -Ddeployments.full} that is all of them.
 * Otherwise each JDK gets one engine, picked by the test's name and {@code -Ddeployments.seed}.
 */
final class Matrix implements ArgumentsProvider {
  static final boolean FULL = Boolean.getBoolean("deployments.full");
  static final int SEED = Integer.getInteger("deployments.seed", 1);

  /** Tags a test that a share runs on only one of the JDKs. */
  static final String LONG = "long";

  private static final List<String> ENGINES =
      List.of("engine=wstm", "engine=dstm,adaptive=false", "engine=wstm,adaptive=false");

  @Override
  public Stream<Arguments> provideArguments(ParameterDeclarations unused, ExtensionContext test) {
    String name = test.getRequiredTestMethod().getName();
    List<Setup> setups = FULL ? all() : oneForEachJdk(name);
    if (!FULL && test.getTags().contains(LONG)) {
      setups = List.of(setups.get(Math.floorMod(name.hashCode() + SEED, setups.size())));
    }
    return setups.stream().map(Arguments::of);
  }

  static List<Setup> oneForEachJdk(String testName) {
    List<Setup> setups = new ArrayList<>();
    for (Path jdk : jdks()) {
      int engine = Math.floorMod(testName.hashCode() + SEED + setups.size(), ENGINES.size());
      setups.add(new Setup(jdk, releaseOf(jdk), ENGINES.get(engine)));
    }
    return setups;
  }

  /** Returns the percentage of a long job to do. */
  static int share(int quickPercent) {
    return FULL ? 100 : quickPercent;
  }

  private static List<Setup> all() {
    return jdks().stream()
        .flatMap(jdk -> ENGINES.stream().map(engine -> new Setup(jdk, releaseOf(jdk), engine)))
        .toList();
  }

  private static Set<Path> jdks() {
    Set<Path> homes = new LinkedHashSet<>(List.of(Path.of(System.getProperty("java.home"))));
    for (String home :
        System.getenv().getOrDefault("TACIT_TEST_JDKS", "").split(File.pathSeparator, -1)) {
      if (!home.isBlank()) {
        homes.add(Path.of(home));
      }
    }
    return homes;
  }

  private static int releaseOf(Path jdk) {
    try (Reader in = Files.newBufferedReader(jdk.resolve("release"))) {
      Properties release = new Properties();
      release.load(in);
      return Runtime.Version.parse(release.getProperty("JAVA_VERSION").replace("\"", "")).feature();
    } catch (IOException e) {
      throw new UncheckedIOException(jdk + " is not a JDK's home; check TACIT_TEST_JDKS", e);
    }
  }
}
