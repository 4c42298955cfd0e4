package dev.tacit.stm.internal.snapshots;

import java.lang.ref.WeakReference;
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
public abstract class Initializer {
  private static final ThreadLocal<@Nullable Initializer> INNERMOST = new ThreadLocal<>();
  private static final int FIRST_SWEEP = 1024;

  /** It is weak, since an initializer may outlast many snapshots. */
  private static final class Note extends WeakReference<Stretch> {
    final long number;

    Note(Stretch stretch, long number) {
      super(stretch);
      this.number = number;
    }
  }

  private final @Nullable Initializer outer;
  private final Initializer outermost;
  private final long firstNote;

  // The outermost has the notes of all.
  private List<Note> notes = List.of();
  private long noted;
  private int nextSweep;

  protected Initializer() {
    this.outer = INNERMOST.get();
    this.outermost = outer == null ? this : outer.outermost;
    this.firstNote = outermost.noted;
  }

  /** Makes this the innermost one. It needs no memory. */
  protected final void push() {
    INNERMOST.set(this);
  }

  /** Ends the innermost one, and returns it. */
  protected static Initializer pop() {
    Initializer left = Objects.requireNonNull(INNERMOST.get());
    INNERMOST.set(left.outer);
    return left;
  }

  static void note(Stretch made) {
    Initializer running = INNERMOST.get();
    if (running != null) {
      running.outermost.add(made);
    }
  }

  private void add(Stretch made) {
    if (notes.size() >= nextSweep) {
      List<Note> live = new ArrayList<>();
      for (int i = 0; i < notes.size(); i++) {
        if (!notes.get(i).refersTo(null)) {
          live.add(notes.get(i));
        }
      }
      notes = live;
      nextSweep = Math.max(FIRST_SWEEP, 2 * live.size());
    }
    notes.add(new Note(made, noted++));
  }

  protected final boolean hasKeptAny() {
    return outermost.noted > firstNote;
  }

  /**
   * Has snapshots refuse the words that were kept of these objects, or of all if that is null. It
   * needs no memory.
   */
  protected final void doubt(String className, @Nullable Predicate<Object> mayBeItsOwn) {
    List<Note> all = outermost.notes;
    for (int i = all.size() - 1; i >= 0 && all.get(i).number >= firstNote; i--) {
      Stretch stretch = all.get(i).get();
      Object base = stretch == null ? null : stretch.get();
      if (stretch != null && base != null && (mayBeItsOwn == null || mayBeItsOwn.test(base))) {
        stretch.doubtedFor = className;
      }
    }
  }
}
