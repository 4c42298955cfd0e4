package dev.tacit.verification;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the code as docs/architecture.md draws it. */
class ArchitectureTest {
  private static final Path ROOT = Path.of("../..");
  private static final int MAX_FILES = 20;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths(
              Stream.of("stm-api", "contention", "stm-wstm", "stm-dstm", "structures", "agent")
                  .map(module -> ROOT.resolve(module).resolve("target/classes"))
                  .toList());

  /**
   * A released package holds both the ways into the runtime and the types that the runtime speaks
   * in, and neither may move. These are the ways in. All else in those packages lies below the
   * runtime.
   */
  private static final Set<String> ENTRY_POINTS =
      Set.of(
          "dev.tacit.stm.Stm",
          "dev.tacit.stm.spi.Memory",
          "dev.tacit.stm.explicit.Transaction",
          "dev.tacit.stm.explicit.Ref",
          "dev.tacit.stm.explicit.LongRef",
          "dev.tacit.stm.explicit.TxObject");

  @Test
  void packagesAreFreeOfCycles() {
    DescribedPredicate<JavaClass> entryPoint =
        describe("an entry point", type -> ENTRY_POINTS.contains(type.getName()));
    slices()
        .matching("dev.tacit.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(entryPoint, resideInAPackage("dev.tacit.stm.internal.."))
        .check(PRODUCT);
  }

  @Test
  void enginesAndManagersUseOnlyWhatAStrangersMay() {
    mayUse("dev.tacit.wstm", "dev.tacit.stm.spi", "dev.tacit.stm.toolkit");
    mayUse("dev.tacit.dstm", "dev.tacit.stm.spi", "dev.tacit.stm.toolkit");
    mayUse("dev.tacit.contention", "dev.tacit.stm.spi");
  }

  @Test
  void theRestKnowsNoEngine() {
    mayUse("dev.tacit.stm..");
    mayUse("dev.tacit.structures", "dev.tacit.stm..");
    mayUse("dev.tacit.agent..", "dev.tacit.stm..");
    mayUse("dev.tacit.agent.boot", "dev.tacit.stm.spi");
  }

  @Test
  void onlyTheAgentKnowsBytecode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.tacit.agent..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.objectweb..", "java.lang.instrument", "sun..")
        .check(PRODUCT);
  }

  @Test
  void eachMainPackageIsSmallAndDescribed() throws IOException {
    Map<Path, List<Path>> packages;
    try (Stream<Path> files = Files.walk(ROOT)) {
      packages =
          files
              .filter(
                  file ->
                      file.toString()
                          .replace('\\', '/')
                          .matches(".*/src/main/java/dev/tacit/.*\\.java"))
              .collect(Collectors.groupingBy(Path::getParent));
    }
    assertThat(packages)
        .isNotEmpty()
        .allSatisfy(
            (directory, files) ->
                assertThat(files)
                    .as("%s", directory)
                    .hasSizeLessThanOrEqualTo(MAX_FILES)
                    .contains(directory.resolve("package-info.java")));
  }

  private static void mayUse(String user, String... others) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.tacit..")
                .and(DescribedPredicate.not(resideInAPackage(user).or(resideInAnyPackage(others)))))
        .check(PRODUCT);
  }
}
