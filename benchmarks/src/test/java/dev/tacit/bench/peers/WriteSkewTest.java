package dev.tacit.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.bench.Crowd;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The sets are sound only if each STM, as it is set up here, prevents write skew. */
class WriteSkewTest {
  static Stream<Peer<?, ?, ?>> peers() {
    return Stream.of(new Multiverse(true), new ScalaStm(), new ClojureRefs());
  }

  /** Each of two transactions sets its own flag if the other's is clear. They overlap by force. */
  @ParameterizedTest
  @MethodSource("peers")
  <T, R> void onlyOneOfTwoFlagsIsSet(Peer<T, R, ?> stm) {
    // Twice, because Multiverse may choose another kind of transaction once it has seen one.
    for (int round = 0; round < 2; round++) {
      R first = stm.newRef(null);
      R second = stm.newRef(null);
      AtomicBoolean overlapped = new AtomicBoolean();
      Runnable rival = () -> stm.update(tx -> setIfClear(stm, tx, second, first, () -> {}));
      Runnable overlap =
          () -> {
            if (!overlapped.getAndSet(true)) {
              Crowd.run(1, thread -> rival.run());
            }
          };

      assertThat(stm.update(tx -> setIfClear(stm, tx, first, second, overlap))).isFalse();
    }
  }

  private static <T, R> boolean setIfClear(
      Peer<T, R, ?> stm, T tx, R own, R other, Runnable afterRead) {
    boolean clear = stm.get(tx, other) == null;
    afterRead.run();
    if (clear) {
      stm.preventWriteSkew(tx, other);
      stm.set(tx, own, true);
    }
    return clear;
  }
}
