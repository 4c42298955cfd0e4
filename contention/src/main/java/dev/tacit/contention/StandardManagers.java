package dev.tacit.contention;

import dev.tacit.stm.spi.ContentionManager;
import dev.tacit.stm.spi.ContentionManagers;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Serves Aggressive, Polite, Timestamp, Polka and the eight forms of Karma. */
public final class StandardManagers implements ContentionManagers {
  private static final String KARMA = "karma";
  private static final List<String> NAMES =
      List.of(
          "aggressive",
          "polite",
          "timestamp",
          "polka",
          KARMA,
          "karma-a",
          "karma-b",
          "karma-g",
          "karma-ab",
          "karma-ag",
          "karma-bg",
          "karma-abg");

  private final AtomicLong clock = new AtomicLong();

  /** Called by {@link java.util.ServiceLoader}. */
  public StandardManagers() {}

  @Override
  public List<String> names() {
    return NAMES;
  }

  @Override
  public ContentionManager create(String name, long seed) {
    if (!NAMES.contains(name)) {
      throw new IllegalArgumentException(
          "No contention manager is called '" + name + "'. Use one of " + String.join(", ", NAMES));
    }
    return switch (name) {
      case "aggressive" -> new Aggressive();
      case "polite" -> new Polite(new Dice(seed));
      case "timestamp" -> new Timestamp(clock, seed);
      case "polka" -> new Polka(new Dice(seed));
      default -> {
        String facets = name.substring(KARMA.length());
        yield new Karma(
            new Dice(seed),
            /* randomAbortion= */ facets.contains("a"),
            /* randomBackoff= */ facets.contains("b"),
            /* randomGain= */ facets.contains("g"));
      }
    };
  }
}
