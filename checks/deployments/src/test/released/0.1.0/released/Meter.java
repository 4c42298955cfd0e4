package released;

import java.util.concurrent.atomic.AtomicLong;

/** Named in the option nontransactional. */
final class Meter {
  static final AtomicLong TICKS = new AtomicLong();

  static void tick() {
    TICKS.incrementAndGet();
  }
}
