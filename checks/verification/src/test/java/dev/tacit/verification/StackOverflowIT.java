package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A stack overflow never stops a commit or a rollback half-way. */
class StackOverflowIT {
  static Stream<Arguments> setups() {
    List<String> compilers =
        Effort.isLong()
            ? List.of("-Xmixed", "-Xint", "-XX:TieredStopAtLevel=1")
            : List.of("-Xmixed");
    List<String> setups = Effort.isLong() ? Setups.all() : List.of("engine=wstm");
    return setups.stream().flatMap(setup -> compilers.stream().map(c -> Arguments.of(setup, c)));
  }

  @ParameterizedTest
  @MethodSource("setups")
  void transactionsAreWholeAtEveryDepth(String setup, String compiler) throws Exception {
    Fork run = Fork.underAgent(setup, List.of(compiler), DeepStack.class);
    // The JVM itself prints a notice if it loads a class with too little stack to call an agent.
    assertThat(run.output().strip()).endsWith("whole");
  }
}
