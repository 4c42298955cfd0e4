package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.verification.history.AgentHistories;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the tests: each must go red when the safeguard that it stands for is taken out. */
class PlantedFaultsIT {
  @TempDir Path patched;

  static List<Fault> faults() {
    return Effort.isLong() ? List.of(Fault.values()) : List.of(Fault.LINK);
  }

  @ParameterizedTest
  @MethodSource("faults")
  void turnsItsTestsRed(Fault fault) throws Exception {
    fault.plant(patched);
    for (String test : fault.tests) {
      Fork run = Fork.ofTests(List.of(patched), test);
      assertThat(run.status()).as("%s without %s:%n%s", test, fault, run).isEqualTo(Launch.RED);
    }
  }

  @Test
  void theSameTestsAreGreenWithNoFault() throws Exception {
    String[] tests =
        faults().stream().flatMap(fault -> fault.tests.stream()).distinct().toArray(String[]::new);
    Fork run = Fork.ofTests(List.of(), tests);
    assertThat(run.status()).as(run.output()).isZero();
  }

  /** Shows that recording through the agent does not validate the attempts that it records. */
  @Test
  @EnabledIf("dev.tacit.verification.Effort#isLong")
  void agentHistoriesNoticeTheLossOfReadValidation() throws Exception {
    Fault.READ_VALIDATION.plant(patched);
    for (String engine : Setups.safe()) {
      String options = engine + ",adaptive=false";
      Fork run =
          Fork.underAgent(List.of(patched), options, List.of(), AgentHistories.class, "1", "200");
      assertThat(run.output()).contains("Not opaque");
    }
  }
}
