package dev.tacit.structures;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The tests that need the agent are in the module {@code checks/structures-tests}. */
class WithoutAgentTest {
  @Test
  void noStructureCanBeMade() {
    List<ThrowingCallable> constructors =
        List.of(TxMap::new, TxSet::new, () -> new TxQueue<>(1), TxCounter::new, TxPhaser::new);
    for (ThrowingCallable constructor : constructors) {
      assertThatIllegalStateException().isThrownBy(constructor).withMessageContaining("-javaagent");
    }
  }
}
