package dev.tacit.conformance.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.conformance.kit.Box;
import dev.tacit.conformance.kit.Scenario;
import dev.tacit.stm.IrrevocableCallException;
import dev.tacit.stm.Stm;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Under {@code irrevocable=refuse}, a call that cannot be undone is never made by surprise. */
class RefusedCallTest extends Scenario {
  private final Box box = new Box();
  private final AtomicLong opaque = new AtomicLong();

  @Test
  void theWholeTransactionRollsBackAndNamesTheCall() {
    Stm.Action<RuntimeException> body =
        () -> {
          box.value = 1;
          try {
            Stm.atomic(() -> opaque.incrementAndGet());
          } catch (RuntimeException swallowed) {
            box.value = 2;
          }
        };
    assertThatThrownBy(() -> Stm.atomic(body))
        .isInstanceOf(IrrevocableCallException.class)
        .hasMessageContaining("AtomicLong.incrementAndGet");
    assertThat(List.of(box.value, opaque.get())).containsOnly(0L);
  }

  @Test
  void unlessTheTransactionAskedToBeIrrevocable() {
    Stm.atomic(
        () -> {
          Stm.irrevocable();
          opaque.incrementAndGet();
        });
    assertThat(opaque).hasValue(1);
  }
}
