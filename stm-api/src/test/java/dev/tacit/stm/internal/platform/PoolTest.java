package dev.tacit.stm.internal.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoolTest {
  @Test
  void aThreadGetsBackWhatItGaveLast() {
    Pool<String> pool = new Pool<>(8);
    pool.give("cold");
    pool.give("warm");
    assertThat(drain(pool)).containsExactly("warm", "cold");
  }

  @Test
  void whatExceedsTheLimitIsDropped() {
    Pool<Integer> pool = new Pool<>(8);
    IntStream.range(0, 20).forEach(pool::give);
    assertThat(drain(pool)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7);
  }

  @Test
  void noSpareHasTwoHolders() {
    Pool<AtomicInteger> pool = new Pool<>(4);
    IntStream holders = IntStream.range(0, 200_000).parallel().map(round -> borrow(pool));
    assertThat(holders.max()).hasValue(1);
  }

  private static int borrow(Pool<AtomicInteger> pool) {
    AtomicInteger spare = Objects.requireNonNullElseGet(pool.take(), AtomicInteger::new);
    int holders = spare.incrementAndGet();
    Thread.onSpinWait();
    spare.decrementAndGet();
    pool.give(spare);
    return holders;
  }

  private static <T> List<T> drain(Pool<T> pool) {
    return Stream.generate(pool::take).takeWhile(Objects::nonNull).toList();
  }
}
