package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** What happens once in a JVM, and so needs a process of its own. */
class FirstUseIT {
  @TestFactory
  List<DynamicTest> aStackOverflowBreaksNoClass() {
    List<DynamicTest> tests = new ArrayList<>();
    for (Jdk jdk : Jdk.all()) {
      for (String engine : List.of("wstm", "dstm")) {
        for (String first : List.of("method", "lambda", "class", "opaque")) {
          tests.add(dynamicTest(jdk + ", " + engine + ", " + first, () -> run(jdk, engine, first)));
        }
      }
    }
    return tests;
  }

  private static void run(Jdk jdk, String engine, String first) {
    Jdk.Run run =
        jdk.java(
            "engine=" + engine,
            List.of("-XX:TieredStopAtLevel=1", "-Xss256k", "scenarios.FirstAtStackEnd", first));

    assertThat(run.out().lines()).as(run.err()).containsExactly("2");
    assertThat(run.status()).isZero();
  }
}
