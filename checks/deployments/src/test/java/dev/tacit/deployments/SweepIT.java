package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.collections.Sweep;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method gets a twin that the JVM verifies. A twin is the same for all engines. */
class SweepIT {
  static List<Setup> jdks() {
    return Matrix.oneForEachJdk("sweep");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("jdks")
  void javaUtil(Setup setup) throws Exception {
    sweep(setup, "java.util", 10);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("jdks")
  void guava(Setup setup) throws Exception {
    sweep(setup, Jars.GUAVA, 10);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("jdks")
  void fastutil(Setup setup) throws Exception {
    sweep(setup, Jars.FASTUTIL, 1);
  }

  private static void sweep(Setup setup, Object library, int quickPercent) throws Exception {
    List<String> report =
        setup
            .withAgent()
            .flags("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal")
            .flags(Launch.THRIFTY)
            .classPath(Jars.GUAVA, Jars.GUAVA_FAILURE_ACCESS, Jars.FASTUTIL)
            .run(Sweep.class, library, Matrix.share(quickPercent), Matrix.SEED)
            .lines();

    System.out.printf(
        "%s on %s: %s, %d refused%n", library, setup, report.get(0), report.size() - 1);
    assertThat(report.get(0)).matches("\\d{3,} twins of \\d+ classes");
    assertThat(report.subList(1, report.size()))
        .as("refusals")
        .allMatch(refusal -> refusal.endsWith(": it is native"));
  }
}
