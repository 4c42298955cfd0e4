package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** Tacit's versions. The build runs this on each engine, with irrevocable=refuse. */
class WithAgentIT extends Versions {
  @Override
  boolean runsHere(Sync sync) {
    return sync == Sync.TACIT;
  }

  @Test
  void aLockIsNeverMeasuredWithTheAgent() {
    assertThatThrownBy(Contender.parse("synchronized")::requireOwnJvm)
        .hasMessageContaining("without Tacit's agent");
  }

  @Test
  void optionsThatDidNotReachTheAgentAreNoticed() {
    assertThatThrownBy(Contender.parse("tacit:orecs=2")::requireOwnJvm)
        .hasMessageContaining("=orecs=2");
  }
}
