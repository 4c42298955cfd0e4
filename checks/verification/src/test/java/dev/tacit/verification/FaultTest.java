package dev.tacit.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A change of the runtime must not leave a fault with nothing to take out. */
class FaultTest {
  @ParameterizedTest
  @EnumSource
  void safeguardIsInTheSourceExactlyOnce(Fault fault) {
    assertThatNoException().isThrownBy(fault::patchedSource);
  }

  @ParameterizedTest
  @EnumSource
  void namesTestsThatExist(Fault fault) {
    assertThat(fault.tests).isNotEmpty();
    for (String test : fault.tests) {
      assertThatNoException().isThrownBy(() -> Launch.select(test));
    }
  }
}
