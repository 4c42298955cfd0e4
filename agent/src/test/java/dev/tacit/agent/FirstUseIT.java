package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens once in a JVM, and so needs a process of its own. */
class FirstUseIT {
  @TestFactory
  List<DynamicTest> aStackOverflowBreaksNoClass() {
    List<DynamicTest> tests = new ArrayList<>();
    for (Jdk jdk : Jdk.all()) {
      for (String engine : List.of("wstm", "dstm")) {
        for (String first : List.of("method", "lambda", "class", "opaque")) {
          tests.add(
              dynamicTest(
                  jdk + ", " + engine + ", " + first,
                  () -> run(jdk, "-XX:TieredStopAtLevel=1", engine, first)));
        }
      }
    }
    return tests;
  }

  /** Linking takes the most stack on new JDKs, and when it is interpreted. */
  @ParameterizedTest
  @CsvSource({
    "wstm, wake",
    "dstm, notify",
    "'wstm,nonblocking=true', write",
    "'dstm,adaptive=false', retry"
  })
  void aStackOverflowStopsNoCommitHalfWay(String engine, String first) {
    run(Collections.max(Jdk.all(), Comparator.comparingInt(Jdk::version)), "-Xint", engine, first);
  }

  private static void run(Jdk jdk, String compiler, String engine, String first) {
    Jdk.Run run =
        jdk.java(
            "engine=" + engine, List.of(compiler, "-Xss256k", "scenarios.FirstAtStackEnd", first));

    assertThat(run.out().lines()).as(run.err()).containsExactly("2");
    assertThat(run.status()).isZero();
  }
}
