package dev.tacit.bench;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** The baselines, which run with no agent so that their locks alone protect them. */
class WithoutAgentTest extends Versions {
  @Override
  boolean runsHere(Sync sync) {
    return sync != Sync.TACIT;
  }

  @Test
  void tacitIsNeverMeasuredWithoutItsAgent() {
    assertThatThrownBy(Contender.parse("tacit")::requireOwnJvm).hasMessageContaining("-javaagent");
  }
}
