package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import dev.tacit.deployments.depot.Ledger;
import dev.tacit.deployments.libraries.CacheHits;
import dev.tacit.deployments.libraries.CuttingIn;
import dev.tacit.deployments.libraries.DroppedSection;
import dev.tacit.deployments.libraries.InSnapshots;
import dev.tacit.deployments.libraries.Logs;
import dev.tacit.deployments.libraries.RandomRollbacks;
import dev.tacit.deployments.libraries.SharedMonitors;
import dev.tacit.deployments.libraries.Warned;
import dev.tacit.deployments.libraries.WhatStays;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Libraries, loggers and meters in transactions. */
class LibrariesIT {
  private static final List<String> LIBRARIES =
      List.of(
          "com.github.benmanes.caffeine.cache.Caffeine",
          "org.slf4j.Logger",
          "ch.qos.logback.classic.Logger",
          "ch.qos.logback.core.Appender",
          "org.apache.logging.log4j.Logger",
          "org.apache.logging.log4j.core.Appender",
          "io.micrometer.core.instrument.Meter",
          "io.micrometer.common.KeyValue",
          "io.micrometer.observation.Observation");

  @TempDir static Path directory;
  private static String classPath;

  @BeforeAll
  static void packTheLibrary() throws Exception {
    Path depot = new Archive(directory, "depot").addPackageOf(Ledger.class).pack();
    List<Path> entries =
        new ArrayList<>(List.of(depot, Jars.PROGRAMS, Jars.GUAVA, Jars.GUAVA_FAILURE_ACCESS));
    for (String member : LIBRARIES) {
      entries.add(Jars.of(Class.forName(member)));
    }
    classPath = Launch.path(entries.stream());
  }

  @OnEachSetup
  void aLibraryKeepsItsWritesAndTheProgramDoesNot(Setup setup) throws Exception {
    String each = "callback 5 0 []; failing 5 0 []; nested 6 1 []; block 5 0 []; argument 5 0 [7]";

    assertThat(launch(setup, "irrevocable=allow").run(WhatStays.class).lines())
        .containsExactly(
            "own 0, notebook 0, [], {}, 0 irrevocable", each, each, each, each, "batch 1 [a]");
  }

  @OnEachSetup
  void anOptionMakesAJarTheProgramsOwn(Setup setup) throws Exception {
    Launch launch = launch(setup, "irrevocable=allow", "own=" + Ledger.class.getName());

    assertThat(launch.run(WhatStays.class).out().lines())
        .element(1)
        .isEqualTo(
            "callback 0 0 []; failing 0 0 []; nested 1 1 []; block 0 0 []; argument 0 0 [7]");
  }

  @OnEachSetup
  void librariesStayWholeThroughRandomRollbacks(Setup setup) throws Exception {
    int rounds = 100 * Matrix.share(10);

    assertThat(
            launch(setup, "irrevocable=allow")
                .run(RandomRollbacks.class, Matrix.SEED, rounds)
                .lines())
        .containsExactly(
            "own state is off by 0",
            "ledgers are off by 0",
            "guava 10 10",
            "caffeine 10 10",
            "lines " + 4 * rounds + " " + 4 * rounds);
  }

  @OnEachSetup
  void anAbortedSectionIsUndoneBeforeItsMonitorIsFree(Setup setup) throws Exception {
    assertThat(launch(setup, "irrevocable=refuse").run(DroppedSection.class).lines())
        .containsExactly("200 refused, total 0");
  }

  @OnEachSetup
  void aHitInACacheIsRevocable(Setup setup) throws Exception {
    assertThat(launch(setup).run(CacheHits.class).lines()).containsExactly("1000, 0 irrevocable");
  }

  @OnEachSetup
  void aSnapshotLetsALibraryKeepViewsAndChangeNothing(Setup setup) throws Exception {
    assertThat(launch(setup).run(InSnapshots.class).lines())
        .containsExactly(
            "[a=[1]] [a]",
            "[b={c=2}] [c]",
            "[3=d] [e=4, f=5]",
            "[g, h]",
            "[7, 6] [a]",
            "[k] 0",
            "[k] 0",
            "A snapshot cannot write Notebook.holder",
            "A snapshot cannot write Notebook.bookmarks",
            "A snapshot cannot write Notebook.index",
            "A snapshot cannot write Notebook.margin",
            "A snapshot cannot write Notebook.visits",
            "A snapshot cannot write Notebook.index",
            "A snapshot cannot write Notebook.shelves",
            "A snapshot cannot write Notebook.errata",
            "null null null null null");
  }

  @OnEachSetup
  void aMonitorThatPlainCodeSharesIsNamed(Setup setup) throws Exception {
    assertThat(launch(setup).run(SharedMonitors.class, true).err().lines())
        .singleElement()
        .asString()
        .contains("HashMap.size", "java.util.Collections$SynchronizedMap", "may be lost");
  }

  @OnEachSetup
  void eachMonitorUnderWhichAnUpdateIsAtStakeIsNamed(Setup setup) throws Exception {
    var run = launch(setup).run(CuttingIn.class);
    assertThat(run.err().lines().map(line -> line.replaceAll(".* monitor of a (\\S+), .*", "$1")))
        .hasSize(6)
        .containsExactlyElementsOf(run.out().lines().toList());
  }

  @OnEachSetup
  void aMonitorThatOnlyTransactionsShareIsNot(Setup setup) throws Exception {
    assertThat(launch(setup).run(SharedMonitors.class, false).lines()).containsExactly("6000");
  }

  @OnEachSetup
  void linesAndMetricsCountOnceWithWhatTheTransactionSaw(Setup setup) throws Exception {
    Map<String, Integer> at = Sources.markedLines(Logs.class);

    assertLinesMatch(
        List.of(
            "slf4j main order:" + at.get("slf4j") + " [outer] plain [tea] [1]",
            "slf4j main order:\\d+ \\[inner] fluent \\[tea] 1",
            "log4j main order:" + at.get("log4j") + " [other] plain [tea] 1",
            "log4j main order:\\d+ \\[other] supplied \\[tea]",
            "log4j main order:\\d+ \\[other] fluent \\[tea]",
            "jul order plain [tea]",
            "jul order supplied [tea]",
            "jul order system [tea] 2",
            "slf4j main lambda.* \\[] undone",
            "slf4j main main:\\d+ \\[outer] after \\[]",
            "counted 1, timed 2, summed 1, 0 irrevocable",
            "slf4j .* \\[outer] unknown",
            "slf4j .* \\[kept] known",
            "slf4j .* \\[kept] first",
            "second",
            "slf4j .* \\[kept] third",
            "fourth"),
        launch(setup).run(Logs.class).lines());
  }

  @OnEachSetup
  void eachLineIsWarnedOfOnceWithItsOwnRemedy(Setup setup) throws Exception {
    Map<String, Integer> at = Sources.markedLines(Warned.class);
    String add = Ledger.class.getName() + ".add at Warned.java:";

    String err = launch(setup).run(Warned.class).err();

    assertThat(err).doesNotContain("NonTransactional");
    assertThat(err.lines().filter(line -> line.startsWith("tacit: ")))
        .satisfiesExactly(
            map -> assertThat(map).contains("Warned.java:" + at.get("map"), "HashMap or TxMap"),
            first -> assertThat(first).contains(add + at.get("library"), "stays after a rollback"),
            second -> assertThat(second).contains(add + at.get("library again")),
            late -> assertThat(late).contains("Warned.java:" + at.get("late")));
  }

  private static Launch launch(Setup setup, String... options) {
    return setup.withAgent(options).flags(Launch.THRIFTY).flags("-cp", classPath);
  }
}
