package dev.tacit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tacit.stm.spi.Engine;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs the packaged suite through the packaged agent: one test for each combination. */
class ConformanceIT {
  static final String CLASS_PATH =
      Forks.agentJar() + File.pathSeparator + System.getProperty("conformance.jar");

  @Test
  void everyEngineAndManagerIsFound() {
    assertThat(Plan.engines())
        .extracting(Engine::name)
        .containsExactlyInAnyOrder("wstm", "wstm-merge", "dstm", "global-lock");
    assertThat(Plan.managers()).hasSize(12);
  }

  @TestFactory
  List<DynamicTest> conforms() throws IOException {
    List<Combination> plan =
        Boolean.getBoolean("conformance.everything")
            ? Plan.everything(Plan.engines(), Plan.managers(), Jdk.available())
            : Plan.standard(Plan.engines(), Plan.managers(), Jdk.available()).stream()
                .filter(ConformanceIT::isInShare)
                .toList();
    List<CompletableFuture<Outcome>> outcomes = new Forks(CLASS_PATH, "").start(plan);
    List<DynamicTest> tests = new ArrayList<>();
    for (int i = 0; i < plan.size(); i++) {
      CompletableFuture<Outcome> pending = outcomes.get(i);
      tests.add(dynamicTest(plan.get(i).toString(), () -> check(pending.join())));
    }
    for (String engine : List.of("wstm", "dstm")) {
      tests.add(dynamicTest("no test always skips " + engine, () -> checkSkips(engine, outcomes)));
    }
    return tests;
  }

  /**
   * The two main engines get every setting and half the managers each. The others get only their
   * widest settings.
   */
  private static boolean isInShare(Combination combination) {
    Matcher sweep = Pattern.compile("engine=(.*),manager=([^,]*).*").matcher(combination.options());
    if (sweep.matches()) {
      return sweep
          .group(1)
          .equals(Plan.managers().indexOf(sweep.group(2)) % 2 == 0 ? "dstm" : "wstm");
    }
    return combination.options().matches("engine=(wstm|dstm)(,.*)?")
        || (combination.groups().contains(Group.SEMANTICS)
            && !combination.options().contains("orecs="));
  }

  private static void check(Outcome outcome) {
    System.out.println(outcome.report().lines().findFirst().orElseThrow());
    assertTrue(outcome.isSuccess(), outcome::report);
  }

  private static void checkSkips(String engine, List<CompletableFuture<Outcome>> outcomes) {
    List<Outcome> own =
        outcomes.stream()
            .map(CompletableFuture::join)
            .filter(
                outcome -> outcome.combination().options().matches("engine=" + engine + "(,.*)?"))
            .toList();
    Set<String> neverRun = new TreeSet<>();
    own.forEach(outcome -> neverRun.addAll(outcome.skipped()));
    own.forEach(outcome -> outcome.passed().forEach(neverRun::remove));
    assertThat(neverRun).isEmpty();
    assertThat(own).anyMatch(outcome -> outcome.combination().options().contains("nonblocking"));
  }
}
