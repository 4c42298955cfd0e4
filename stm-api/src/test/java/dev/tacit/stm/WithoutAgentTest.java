package dev.tacit.stm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tacit.stm.explicit.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a program sees that has this jar and nothing else. */
class WithoutAgentTest {
  @Test
  void atomicNamesTheFlagAndDoesNotRunItsBody() {
    List<String> ran = new ArrayList<>();
    assertThatIllegalStateException()
        .isThrownBy(() -> Stm.atomic(() -> ran.add("body")))
        .withMessageContaining("-javaagent:");
    assertThatIllegalStateException()
        .isThrownBy(() -> Stm.orElse(() -> ran.add("first"), () -> ran.add("second")))
        .withMessageContaining("-javaagent:");
    assertThat(ran).isEmpty();
  }

  @Test
  void requireAgentNamesTheFlag() {
    assertThatIllegalStateException()
        .isThrownBy(Stm::requireAgent)
        .withMessageContaining("-javaagent:");
  }

  @Test
  void retryOutsideATransactionIsAnError() {
    assertThat(Stm.inTransaction()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(Stm::retry)
        .withMessageContaining("Stm.retry needs a running transaction");
  }

  @Test
  void aMissingEngineNamesTheArtifact() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Transaction.run(tx -> {}))
        .withMessageContaining("dev.tacit:stm-wstm");
  }
}
