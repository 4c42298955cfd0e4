package dev.tacit.stm.internal.snapshots;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A class initializer that is running, and what its transactions have kept for snapshots.
 *
 * <p>Their writes are hidden as any others are. But the initializer's plain writes are not, so a
 * snapshot would find the objects that it makes half built. Nothing tells those from older objects.
 * So a snapshot refuses to read what the transactions wrote, if the class's static fields lead to
 * it.
 */
public final class Initializer {
  private static final ThreadLocal<@Nullable Initializer> INNERMOST = new ThreadLocal<>();

  private final @Nullable Initializer outer;
  private final List<Stretch> kept = new ArrayList<>();

  private Initializer(@Nullable Initializer outer) {
    this.outer = outer;
  }

  public static void enter() {
    INNERMOST.set(new Initializer(INNERMOST.get()));
  }

  /** Ends the innermost one, and returns it. */
  public static Initializer leave() {
    Initializer left = Objects.requireNonNull(INNERMOST.get());
    INNERMOST.set(left.outer);
    if (left.outer != null && left.hasKeptAny()) {
      left.outer.kept.addAll(left.kept);
    }
    return left;
  }

  static void note(Stretch made) {
    Initializer running = INNERMOST.get();
    if (running != null) {
      running.kept.add(made);
    }
  }

  public boolean hasKeptAny() {
    return !kept.isEmpty();
  }

  /** Has snapshots refuse the words that were kept of these objects, or of all if that is null. */
  public void doubt(String className, @Nullable Predicate<Object> mayBeItsOwn) {
    for (Stretch stretch : kept) {
      Object base = stretch.get();
      if (base != null && (mayBeItsOwn == null || mayBeItsOwn.test(base))) {
        stretch.doubtedFor = className;
      }
    }
  }
}
