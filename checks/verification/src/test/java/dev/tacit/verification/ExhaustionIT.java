package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An attempt that writes in place is undone, and gives its turn up, when memory runs out. */
class ExhaustionIT {
  @ParameterizedTest
  @ValueSource(strings = {"engine=wstm", "engine=dstm"})
  void heapFillsBeforeAnyRollbackHasRun(String setup) throws Exception {
    Fork run = Fork.underAgent(setup, List.of("-Xmx16m", "-XX:+UseSerialGC"), Gluttony.class);
    assertThat(run.output().strip()).isEqualTo("whole");
  }

  @Test
  void stackEndsAsAReaderTakesTheTurn() throws Exception {
    assertThat(Fork.underAgent("", List.of("-Xint"), DeepReader.class).output().strip())
        .endsWith("whole");
  }
}
