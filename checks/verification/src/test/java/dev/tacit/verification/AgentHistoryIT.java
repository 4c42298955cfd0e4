package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.verification.history.AgentHistories;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the histories of plain Java under the packaged agent. */
class AgentHistoryIT {
  static Stream<String> setups() {
    Stream<String> more =
        Stream.of(
            "engine=wstm,adaptive=false",
            "engine=wstm,orecs=1,maxattempts=1",
            "engine=dstm,orecs=1,maxattempts=1",
            "engine=wstm,budget=2,manager=timestamp",
            "engine=wstm,nonblocking=true,orecs=2,manager=aggressive",
            "engine=dstm,nonblocking=true,orecs=2,manager=karma-abg");
    return Effort.isLong() ? Stream.concat(Setups.all().stream(), more) : Setups.all().stream();
  }

  @ParameterizedTest
  @MethodSource("setups")
  void historiesAreOpaque(String setup) throws Exception {
    // Under refuse, a call that silently went irrevocable, and so serialized the run, is an error.
    Fork run =
        Fork.underAgent(
            setup + ",irrevocable=refuse,seed=" + Effort.SEED,
            Effort.isLong() ? List.of() : List.of("-XX:TieredStopAtLevel=1"),
            AgentHistories.class,
            String.valueOf(Effort.SEED),
            String.valueOf(Effort.rounds(5)));
    assertThat(run.output()).containsPattern("^opaque, with [1-9]");
    assertThat(run.status()).isZero();
  }
}
