package dev.tacit.verification.history;

/** One thing that an attempt did, or saw. */
public record Event(Kind kind, int word, long value) {
  /** What happened. */
  public enum Kind {
    BEGIN,
    READ,
    WRITE,
    /** A nested block begins. */
    ENTER,
    /** A nested block returned. */
    KEEP,
    /** A nested block was undone. */
    UNDO
  }

  static final Event BEGIN = new Event(Kind.BEGIN, 0, 0);
  static final Event ENTER = new Event(Kind.ENTER, 0, 0);
  static final Event KEEP = new Event(Kind.KEEP, 0, 0);
  static final Event UNDO = new Event(Kind.UNDO, 0, 0);

  static Event read(int word, long value) {
    return new Event(Kind.READ, word, value);
  }

  static Event write(int word, long value) {
    return new Event(Kind.WRITE, word, value);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case READ -> "w" + word + "==" + value;
      case WRITE -> "w" + word + ":=" + value;
      default -> kind.name();
    };
  }
}
