package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The {@code races} option. */
class RacesIT {
  private static final String QUICKLY = "-XX:TieredStopAtLevel=1";

  static Stream<Arguments> setups() {
    List<Jdk> all = Jdk.all();
    return Stream.of(
        Arguments.of(all.get(0), "engine=wstm"),
        Arguments.of(all.get(all.size() - 1), "engine=dstm"));
  }

  @ParameterizedTest
  @MethodSource("setups")
  void failsForRacesAndNeverForHandOffs(Jdk jdk, String engine) {
    assertAllPass(jdk, engine);
  }

  @Test
  void stalledCommitsAreNoRaces() {
    assertAllPass(Jdk.all().get(0), "nonblocking=true");
  }

  @ParameterizedTest
  @MethodSource("setups")
  void warnsOnceForEachFieldAndCommits(Jdk jdk, String engine) {
    Jdk.Run run = jdk.java(engine + ",races=warn", List.of(QUICKLY, "scenarios.Races"));
    assertThat(run.out().strip()).isEqualTo("1");
    assertThat(run.err().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("Account.balance", "Races.deposit"),
            line -> assertThat(line).contains("long[] element", "Races.deposit"));
  }

  private static void assertAllPass(Jdk jdk, String options) {
    Jdk.Run run =
        jdk.java(options + ",races=fail", List.of(QUICKLY, "harness.Checks", "scenarios.Races"));
    assertThat(run.err()).isEmpty();
    assertThat(run.out().lines().toList())
        .hasSizeGreaterThan(10)
        .endsWith("finished")
        .allMatch(line -> line.endsWith("\t") || line.equals("finished"));
  }
}
